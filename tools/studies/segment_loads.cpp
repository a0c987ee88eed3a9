// SPDX-License-Identifier: MIT
// The study of every way to load a segment register, beside the counts of Intel's 80286 Programmer's
// Reference Manual and its paper on LOADALL.
#include <fmt/core.h>

#include "tools/studies/known_timings.hpp"
#include "tools/studies/segment_forms.hpp"
#include "tools/studies/stopwatch.hpp"

namespace seg286::study {
namespace {

// A figure has the evidence of the known one only where that one applies, and if it equals it.
const char* evidence_for(const KnownTiming& known, const Timing& timing) {
  const Conditions& conditions = timing.conditions;
  const bool traced = std::string_view(known.evidence) == evidence::kSilicon;
  // The traces have odd operands too.
  if (conditions.alignment != Alignment::kEven) {
    return traced && conditions.wait_states == 0 ? evidence::kSilicon : evidence::kAssumption;
  }
  if (conditions.wait_states == 1 && known.with_one_wait == timing.clocks) return evidence::kMicrocode;
  if (conditions.wait_states != 0 || known.clocks != timing.clocks) return evidence::kAssumption;
  // Intel says nothing of the accessed bit.
  return conditions.accessed ? known.evidence : evidence::kMicrocode;
}

std::vector<Row> measure_form(const Form& form, bool protected_mode, const KnownTiming& known,
                              const Request& request) {
  const Snippet snippet{form.name, form.setup + "\ntimed\n" + form.instruction, protected_mode, form.ring};
  std::vector<Row> rows;
  for (const Timing& timing : time_snippet(snippet, request)) {
    Row& row = rows.emplace_back(timing_row(form.name, timing));
    row.push_back(known.intel ? std::to_string(*known.intel) : "");
    row.emplace_back(evidence_for(known, timing));
  }
  return rows;
}

std::vector<Case> form_cases(const Request& request) {
  std::map<std::string, KnownTiming> timings = known_timings();
  std::vector<Case> cases;
  for (const bool protected_mode : {false, true}) {
    for (const Form& form : forms()) {
      const char* const path = protected_mode ? form.protected_path : form.real_path;
      if (path == nullptr) continue;
      const KnownTiming known = timings[path];
      cases.push_back({fmt::format("{}, {} mode", form.name, protected_mode ? "protected" : "real"),
                       [=] { return measure_form(form, protected_mode, known, request); }, ""});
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
    if (!table.rows.empty()) text += fmt::format("Execution clocks in {} mode\n\n{}\n", mode, table.text());
  }
  return text + kTimingLegend +
         "A transfer includes the fetch of a one-byte instruction, so Intel's m is 1.\n"
         "Evidence, with no wait states: silicon = it matches traces of a real chip; microcode = it equals a "
         "reading\n"
         "of the chip's microcode; intel = it equals both that reading and Intel's table. --csv gives each "
         "figure\n"
         "its own. More than one wait state, and odd addresses in protected mode, are our assumption.\n";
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
  return bar_chart(pivot.table(), "Loading a segment register: execution clocks", "clocks");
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
