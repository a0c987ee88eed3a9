// SPDX-License-Identifier: MIT
// The study of what brk, sbrk and brkctl cost, by size, by what happens to the segment, and by the way into
// the kernel. Each measurement is checked against the descriptor that the call changed.
#include <fmt/core.h>

#include <filesystem>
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

// In the column "entry": the real kernel, through its call gate.
constexpr auto kRealKernel = "sco";

std::vector<std::string> arguments_for(const Scenario& scenario, unsigned bytes) {
  return {scenario.function, scenario.situation, std::to_string(bytes)};
}

// Whether a growing segment moves is the real kernel's own choice, which shows in the bytes moved.
Row row_for(const Lap& lap, const Scenario& scenario, unsigned bytes, unsigned wait_states,
            const std::string& entry) {
  if (lap.calls.size() != 1)
    throw std::runtime_error(fmt::format("it made {} system calls", lap.calls.size()));
  const inspect::CallRecord& call = lap.calls[0];
  std::string change;
  std::uint32_t moved = 0;
  for (const inspect::DescriptorChange& descriptor : call.changes) {
    change += descriptor.kind();
    if (descriptor.kind() == std::string_view("moved")) moved += inspect::size_of(descriptor.before);
  }
  if (call.error ||
      (entry == kRealKernel ? change.empty() != scenario.change.empty() : change != scenario.change)) {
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
          std::to_string(moved),
          evidence::kAssumption};
}

Row measure_call(const Scenario& scenario, unsigned bytes, unsigned wait_states, const std::string& entry) {
  return row_for(run_guest("syscalls", arguments_for(scenario, bytes), 1, wait_states, entry)[0], scenario,
                 bytes, wait_states, entry);
}

std::vector<Row> measure_real_calls(const std::string& floppy,
                                    const std::vector<std::pair<Scenario, unsigned>>& calls,
                                    unsigned wait_states) {
  std::vector<std::vector<std::string>> runs;
  runs.reserve(calls.size());
  for (const auto& [scenario, bytes] : calls) runs.push_back(arguments_for(scenario, bytes));
  std::vector<Row> rows;
  for (const Lap& lap : run_on_real_kernel(floppy, "syscalls", runs, wait_states)) {
    const auto& [scenario, bytes] = calls[rows.size()];
    rows.push_back(row_for(lap, scenario, bytes, wait_states, kRealKernel));
  }
  return rows;
}

std::vector<Case> call_cases(const Request& request) {
  const std::vector<Scenario> scenarios{{"getpid", "no memory", ""},      {"sbrk", "query", ""},
                                        {"brk", "in place", "grown"},     {"brk", "moved", "moved"},
                                        {"sbrk", "in place", "grown"},    {"sbrk", "moved", "moved"},
                                        {"brkctl", "in place", "grown"},  {"brkctl", "moved", "moved"},
                                        {"brkctl", "new segment", "new"}, {"brkctl", "freed", "freed"}};
  std::vector<Case> cases;
  for (const unsigned waits : request.wait_states) {
    std::vector<std::pair<Scenario, unsigned>> calls;
    for (const Scenario& scenario : scenarios) {
      for (const unsigned bytes : kSizes) {
        calls.emplace_back(scenario, bytes);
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
    if (request.xenix_floppy.empty()) continue;
    // Other cases change the current folder.
    const std::string floppy = std::filesystem::absolute(request.xenix_floppy);
    cases.push_back({"the real kernel, " + waits_title(std::to_string(waits)),
                     [=] { return measure_real_calls(floppy, calls, waits); }, ""});
  }
  return cases;
}

std::string size_title(const Fields& row) {
  return row["bytes"].empty() ? "no size" : row["bytes"] + " bytes";
}

std::string real_kernel_text(const Table& rows) {
  Pivot pivot({"function", "case", "bytes", "waits"});
  bool measured = false;
  for_each_row(rows, [&](const Fields& row) {
    const bool real = row["entry"] == kRealKernel;
    if (!real && row["entry"] != "gate") return;
    measured = measured || real;
    const Row key{row["function"], row["case"], row["bytes"], row["wait_states"]};
    pivot.set(key, real ? "SCO" : "ours", row["clocks"]);
    if (real) pivot.set(key, "bytes that SCO moved", row["bytes_moved"]);
  });
  if (!measured) return "";
  return "\nClocks on our kernel and on SCO's, both on our core\n\n" + pivot.table().text() +
         "\nThe cases are arranged for our kernel. SCO's decides for itself whether to move a segment.\n";
}

std::string calls_text(const Table& rows) {
  Pivot by_size({"function", "case", "waits"}), by_entry({"function", "case", "bytes", "waits"});
  for_each_row(rows, [&](const Fields& row) {
    if (row["entry"] == "gate" && !row["bytes"].empty()) {
      by_size.set({row["function"], row["case"], row["wait_states"]}, size_title(row), row["clocks"]);
    }
    if (row["entry"] != kRealKernel && (row["bytes"].empty() || row["bytes"] == std::to_string(kSizes[0]))) {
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
         "Evidence: assumption. This is our kernel on our core, not Xenix on a real machine.\n" +
         real_kernel_text(rows);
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
