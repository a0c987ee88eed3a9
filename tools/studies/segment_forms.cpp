// SPDX-License-Identifier: MIT
#include "tools/studies/segment_forms.hpp"

#include <fmt/core.h>

namespace seg286::study {
namespace {

constexpr int kNext = 1;  // Intel's m: the bytes of the instruction after a transfer.

std::string far_pointer(const char* selector) {
  return fmt::format("mov word [bx], FINISH\nmov word [bx+2], {}", selector);
}

}  // namespace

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

}  // namespace seg286::study
