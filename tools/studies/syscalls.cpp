// SPDX-License-Identifier: MIT
// The study of what brk, sbrk and brkctl cost, by size, by what happens to the segment, and by the way into
// the kernel. Each measurement is checked against the descriptor that the call changed.
#include <fmt/core.h>

#include <stdexcept>

#include "tools/studies/guest_run.hpp"
#include "tools/studies/study.hpp"

namespace seg286::study {
namespace {

struct Scenario {
  const char* function;
  const char* situation;
  std::string change;  // What the call must do to one descriptor, if anything.
};

// sbrk takes an int.
constexpr std::array<unsigned, 5> kSizes{16, 512, 2048, 8192, 30720};

Row measure_call(const Scenario& scenario, unsigned bytes, unsigned wait_states, const std::string& entry) {
  const Lap lap = run_guest("syscalls", {scenario.function, scenario.situation, std::to_string(bytes)}, 1,
                            wait_states, entry)[0];
  if (lap.calls.size() != 1)
    throw std::runtime_error(fmt::format("it made {} system calls", lap.calls.size()));
  const inspect::CallRecord& call = lap.calls[0];
  std::string change;
  for (const inspect::DescriptorChange& descriptor : call.changes) change += descriptor.kind();
  if (call.error || change != scenario.change) {
    throw std::runtime_error(
        fmt::format("{} left the segment '{}', not '{}'", call.text(), change, scenario.change));
  }
  return {scenario.function,
          scenario.situation,
          change.empty() ? "" : std::to_string(bytes),
          entry,
          std::to_string(wait_states),
          std::to_string(lap.cost.clocks()),
          std::to_string(call.cost.clocks()),
          std::to_string(lap.cost.bus_cycles()),
          std::to_string(lap.cost.descriptor_loads()),
          std::to_string(change == "moved" ? inspect::size_of(call.changes[0].before) : 0),
          evidence::kAssumption};
}

std::vector<Case> call_cases(const Request& request) {
  const std::vector<Scenario> scenarios{{"getpid", "no memory", ""},      {"sbrk", "query", ""},
                                        {"brk", "in place", "grown"},     {"brk", "moved", "moved"},
                                        {"sbrk", "in place", "grown"},    {"sbrk", "moved", "moved"},
                                        {"brkctl", "in place", "grown"},  {"brkctl", "moved", "moved"},
                                        {"brkctl", "new segment", "new"}, {"brkctl", "freed", "freed"}};
  std::vector<Case> cases;
  for (const unsigned waits : request.wait_states) {
    for (const Scenario& scenario : scenarios) {
      for (const unsigned bytes : kSizes) {
        const std::string size = scenario.change.empty() ? "" : fmt::format("{} bytes, ", bytes);
        const auto measure = [=] {
          return std::vector<Row>{measure_call(scenario, bytes, waits, "gate"),
                                  measure_call(scenario, bytes, waits, "int")};
        };
        cases.push_back({fmt::format("{}, {}, {}{}", scenario.function, scenario.situation, size,
                                     waits_title(std::to_string(waits))),
                         measure, ""});
        if (scenario.change.empty()) break;
      }
    }
  }
  return cases;
}

std::string size_title(const Fields& row) {
  return row["bytes"].empty() ? "no size" : row["bytes"] + " bytes";
}

std::string calls_text(const Table& rows) {
  Pivot by_size({"function", "case", "waits"}), by_entry({"function", "case", "bytes", "waits"});
  for_each_row(rows, [&](const Fields& row) {
    if (row["entry"] == "gate" && !row["bytes"].empty()) {
      by_size.set({row["function"], row["case"], row["wait_states"]}, size_title(row), row["clocks"]);
    }
    if (row["bytes"].empty() || row["bytes"] == std::to_string(kSizes[0])) {
      by_entry.set({row["function"], row["case"], row["bytes"], row["wait_states"]},
                   row["entry"] == "gate" ? "call gate" : "INT 5", row["clocks"]);
    }
  });
  return "Clocks by size, through the call gate\n\n" + by_size.table().text() +
         "\nClocks by the way into the kernel\n\n" + by_entry.table().text() +
         "\nFrom the call of the C function to its return. Each growth takes new pages, which the kernel "
         "zeroes.\n"
         "brk and sbrk grow the near segment, and a move copies all of it; brkctl grows a far segment that "
         "had as\n"
         "many pages as it gains. --csv has the kernel's share, the bus cycles and the bytes moved.\n"
         "Evidence: assumption. This is our kernel on our core, not Xenix on a real machine.\n";
}

std::string calls_plot(const Table& rows) {
  Pivot pivot({"call"});
  for_each_row(rows, [&](const Fields& row) {
    if (row["entry"] != "gate") return;
    pivot.set({fmt::format("{}, {}, {}", row["function"], row["case"], waits_title(row["wait_states"]))},
              size_title(row), row["clocks"]);
  });
  return bar_chart(pivot.table(), "Memory calls through the call gate (our kernel on our core)", "clocks");
}

}  // namespace

Study syscalls_study() {
  return {"syscalls",
          "brk, sbrk and brkctl by size: in place, moved, new segment; call gate against INT",
          {0},
          {"function", "case", "bytes", "entry", "wait_states", "clocks", "kernel_clocks", "bus_cycles",
           "descriptor_loads", "bytes_moved", "evidence"},
          call_cases,
          calls_text,
          calls_plot};
}

}  // namespace seg286::study
