// SPDX-License-Identifier: MIT
// The study of every way to load a segment register, beside the counts of Intel's 80286 Programmer's
// Reference Manual and its paper on LOADALL.
#include <fmt/core.h>

#include "tools/studies/segment_forms.hpp"
#include "tools/studies/stopwatch.hpp"

namespace seg286::study {
namespace {

const char* evidence_for(const Form& form, const Timing& timing, int intel) {
  const Conditions& conditions = timing.conditions;
  if (conditions.wait_states != 0) return evidence::kAssumption;
  if (!conditions.protected_mode && form.traced) return evidence::kSilicon;
  const bool plain = conditions.alignment == Alignment::kEven && conditions.accessed;
  return plain && static_cast<int>(timing.clocks) == intel ? evidence::kIntel : evidence::kAssumption;
}

std::vector<Row> measure_form(const Form& form, bool protected_mode, const Request& request) {
  const int intel = protected_mode ? form.intel_protected : form.intel_real;
  const Snippet snippet{form.name, form.setup + "\ntimed\n" + form.instruction, protected_mode, form.ring};
  std::vector<Row> rows;
  for (const Timing& timing : time_snippet(snippet, request)) {
    Row& row = rows.emplace_back(timing_row(form.name, timing));
    row.push_back(intel == kUnpublished ? "" : std::to_string(intel));
    row.emplace_back(evidence_for(form, timing, intel));
  }
  return rows;
}

std::vector<Case> form_cases(const Request& request) {
  std::vector<Case> cases;
  for (const bool protected_mode : {false, true}) {
    for (const Form& form : forms()) {
      if (!protected_mode && form.intel_real == kImpossible) continue;
      cases.push_back({fmt::format("{}, {} mode", form.name, protected_mode ? "protected" : "real"),
                       [=] { return measure_form(form, protected_mode, request); }, ""});
    }
  }
  return cases;
}

bool is_plain(const Fields& row) {
  return row["table"] != "LDT" && row["alignment"] == "even" && row["accessed"] != "clear";
}

std::string forms_text(const Table& rows) {
  std::string text;
  for (const std::string mode : {"real", "protected"}) {
    Row titles = timing_titles(rows);
    titles.insert(titles.begin(), {"evidence", "Intel"});
    Pivot pivot({"form"}, titles);
    for_each_row(rows, [&](const Fields& row) {
      if (row["mode"] != mode) return;
      place_timing(pivot, {row["form"]}, row);
      pivot.set({row["form"]}, "Intel", row["intel_clocks"]);
      if (is_plain(row) && row["wait_states"] == "0") pivot.set({row["form"]}, "evidence", row["evidence"]);
    });
    const Table table = pivot.table();
    if (!table.rows.empty()) text += fmt::format("Clocks in {} mode\n\n{}\n", mode, table.text());
  }
  return text + kTimingLegend +
         "A transfer includes the fetch of a one-byte instruction, so Intel's m is 1.\n"
         "Evidence, with no wait states: silicon = this form matches traces of a real chip; intel = it "
         "equals\n"
         "Intel's table. What wait states, the accessed bit and, in protected mode, odd addresses add is "
         "our\n"
         "assumption, as are the bus cycles that read a descriptor.\n";
}

std::string forms_plot(const Table& rows) {
  Pivot pivot({"form"});
  const std::string fewest = rows.rows.empty() ? "" : Fields(rows, rows.rows[0])["wait_states"];
  for_each_row(rows, [&](const Fields& row) {
    if (row["mode"] != "protected" || !is_plain(row)) return;
    pivot.set({row["form"]}, "real, " + waits_title(fewest), "");
    pivot.set({row["form"]}, "protected, " + waits_title(row["wait_states"]), row["clocks"]);
  });
  for_each_row(rows, [&](const Fields& row) {
    if (row["mode"] == "real" && is_plain(row) && row["wait_states"] == fewest) {
      pivot.set({row["form"]}, "real, " + waits_title(fewest), row["clocks"]);
    }
  });
  return bar_chart(pivot.table(), "Loading a segment register (the cost of wait states is our assumption)",
                   "clocks");
}

}  // namespace

Study segment_loads_study() {
  Row columns = timing_columns("form");
  columns.insert(columns.end(), {"intel_clocks", "evidence"});
  return {"segment-loads", "Each way to load a segment register, in both modes, beside Intel's count",
          {0, 1, 2, 3},    columns,
          form_cases,      forms_text,
          forms_plot};
}

}  // namespace seg286::study
