// SPDX-License-Identifier: MIT
// The study of every way to load a segment register, beside the counts of Intel's 80286 Programmer's
// Reference Manual and its paper on LOADALL.
#include <fmt/core.h>

#include "tools/studies/stopwatch.hpp"

namespace seg286::study {
namespace {

constexpr int kImpossible = 0;  // In that mode.
constexpr int kUnpublished = -1;
constexpr int kNext = 1;  // Intel's m: the bytes of the instruction after a transfer.

struct Form {
  const char* name;
  std::string setup;
  const char* instruction;
  int intel_real;
  int intel_protected;
  unsigned ring = 0;
  bool traced = true;  // The traces of real silicon have it, in real mode.
};

std::string far_pointer(const char* selector) {
  return fmt::format("mov word [bx], FINISH\nmov word [bx+2], {}", selector);
}

std::vector<Form> forms() {
  const std::string in_ax = "mov ax, DATA", in_memory = "mov word [bx], DATA", pushed = "push DATA";
  const std::string frame = "push CODE\npush FINISH", outer_frame = "push OUTER_CODE\npush FINISH";
  const std::string outer_stack = "push OUTER_DATA\npush 0x8000\n";
  // With DS and ES fit for the outer ring, so that the return has nothing to clear.
  const std::string outward = "mov ax, OUTER_DATA\nmov ds, ax\nmov es, ax\n" + outer_stack;
  return {
      {"MOV DS,r16", in_ax, "mov ds, ax", 2, 17},
      {"MOV ES,r16", in_ax, "mov es, ax", 2, 17},
      {"MOV SS,r16", in_ax, "mov ss, ax", 2, 17},
      {"MOV DS,r16 (null)", "xor ax, ax", "mov ds, ax", kImpossible, kUnpublished},
      {"MOV DS,m16", in_memory, "mov ds, [bx]", 5, 19},
      {"MOV ES,m16", in_memory, "mov es, [bx]", 5, 19},
      {"MOV SS,m16", in_memory, "mov ss, [bx]", 5, 19},
      {"POP DS", pushed, "pop ds", 5, 20},
      {"POP ES", pushed, "pop es", 5, 20},
      {"POP SS", pushed, "pop ss", 5, 20},
      {"LDS", far_pointer("DATA"), "lds si, [bx]", 7, 21},
      {"LES", far_pointer("DATA"), "les di, [bx]", 7, 21},
      {"JMP far", "", "jmp CODE:FINISH", 11 + kNext, 23 + kNext},
      {"JMP far indirect", far_pointer("CODE"), "jmp far [bx]", 15 + kNext, 26 + kNext},
      {"JMP call gate", "", "jmp GATE:0", kImpossible, 38 + kNext},
      {"CALL far", "", "call CODE:FINISH", 13 + kNext, 26 + kNext},
      {"CALL far indirect", far_pointer("CODE"), "call far [bx]", 16 + kNext, 29 + kNext},
      {"CALL call gate", "", "call GATE:0", kImpossible, 41 + kNext},
      {"CALL inner ring", "", "call INNER_GATE:0", kImpossible, 82 + kNext, 3},
      {"CALL inner, 2 words", "push ax\npush ax", "call INNER_GATE_2:0", kImpossible, 86 + 4 * 2 + kNext, 3},
      {"RET far", frame, "retf", 15 + kNext, 25 + kNext},
      {"RET outer ring", outward + outer_frame, "retf", kImpossible, 55 + kNext},
      {"INT n", "", "int VECTOR", 23 + kNext, 40 + kNext},
      {"INT n inner ring", "", "int INNER_VECTOR", kImpossible, 78 + kNext, 3},
      {"IRET", "pushf\n" + frame, "iret", 17 + kNext, 31 + kNext},
      {"IRET outer ring", outward + "pushf\n" + outer_frame, "iret", kImpossible, 55 + kNext},
      {"JMP TSS", "", "jmp TASK:0", kImpossible, 175 + kNext},
      {"JMP task gate", "", "jmp TASK_GATE:0", kImpossible, 180 + kNext},
      {"CALL TSS", "", "call TASK:0", kImpossible, 177 + kNext},
      {"CALL task gate", "", "call TASK_GATE:0", kImpossible, 182 + kNext},
      {"INT n task gate", "", "int TASK_VECTOR", kImpossible, 167 + kNext},
      {"IRET to a task", "push 0x4002\npopf", "iret", kImpossible, 169 + kNext},
      {"LLDT r16", "mov ax, LDT", "lldt ax", kImpossible, 17},
      {"LTR r16", "mov ax, TASK", "ltr ax", kImpossible, 17},
      {"LOADALL", "", "db 0x0F, 0x05", 195, 195, 0, false},
  };
}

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
