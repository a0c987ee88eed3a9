// SPDX-License-Identifier: MIT
// The study of the same compiled loops through near pointers, far pointers, and far pointers whose segment is
// loaded once.
#include <fmt/core.h>

#include "tools/studies/guest_run.hpp"
#include "tools/studies/study.hpp"

namespace seg286::study {
namespace {

constexpr unsigned kElements = 1000;
constexpr std::array<const char*, 3> kPointers{"near", "far", "hoisted"};

std::vector<Row> measure_work(const std::string& work, unsigned wait_states) {
  const std::vector<Lap> laps =
      run_guest("far_pointers", {work, std::to_string(kElements)}, kPointers.size(), wait_states);
  std::vector<Row> rows;
  for (std::size_t kind = 0; kind < laps.size(); ++kind) {
    const Counters& cost = laps[kind].cost;
    const auto clocks = static_cast<double>(cost.clocks());
    rows.push_back({work, kPointers[kind], std::to_string(wait_states), std::to_string(kElements),
                    std::to_string(cost.clocks()), fmt::format("{:.1f}", clocks / kElements),
                    fmt::format("{:.2f}", clocks / static_cast<double>(laps[0].cost.clocks())),
                    std::to_string(cost.bus_cycles()), std::to_string(cost.descriptor_loads()),
                    evidence::kAssumption});
  }
  return rows;
}

std::vector<Case> work_cases(const Request& request) {
  std::vector<Case> cases;
  for (const std::string work : {"sum", "fill", "list"}) {
    for (const unsigned waits : request.wait_states) {
      cases.push_back(
          {work + ", " + waits_title(std::to_string(waits)), [=] { return measure_work(work, waits); }, ""});
    }
  }
  return cases;
}

std::string work_text(const Table& rows) {
  Pivot pivot({"work", "waits"}, {"near", "far", "hoisted", "far/near", "hoisted/near"});
  for_each_row(rows, [&](const Fields& row) {
    const Row key{row["work"], row["wait_states"]};
    pivot.set(key, row["pointers"], row["clocks_per_element"]);
    if (row["pointers"] != "near") pivot.set(key, row["pointers"] + "/near", row["ratio_to_near"]);
  });
  return "Clocks for each element\n\n" + pivot.table().text() +
         fmt::format(
             "\nLoops compiled at -O2 that sum or fill {0} words, or walk a list of {0} nodes. far loads ES\n"
             "for every element, and hoisted once.\n"
             "Evidence: assumption. The instructions match silicon or a reading of its microcode one by one, "
             "but\n"
             "these loops have not been timed on a real chip.\n",
             kElements);
}

std::string work_plot(const Table& rows) {
  Pivot pivot({"work"});
  for_each_row(rows, [&](const Fields& row) {
    pivot.set({row["work"] + ", " + waits_title(row["wait_states"])}, row["pointers"],
              row["clocks_per_element"]);
  });
  return bar_chart(pivot.table(), "Near and far pointers (our compiler on our core)", "clocks an element");
}

}  // namespace

Study far_pointers_study() {
  return {"far-pointers",
          "The same work through near pointers, far pointers, and with the load hoisted",
          {0, 1, 2, 3},
          {"work", "pointers", "wait_states", "elements", "clocks", "clocks_per_element", "ratio_to_near",
           "bus_cycles", "descriptor_loads", "evidence"},
          work_cases,
          work_text,
          work_plot};
}

}  // namespace seg286::study
