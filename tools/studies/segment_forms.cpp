// SPDX-License-Identifier: MIT
#include "tools/studies/segment_forms.hpp"

#include <fmt/core.h>

namespace seg286::study {
namespace {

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
      {"MOV DS,r16", in_ax, "mov ds, ax", "real_mov_sreg_reg", "mov_sreg_reg"},
      {"MOV ES,r16", in_ax, "mov es, ax", "real_mov_sreg_reg", "mov_sreg_reg"},
      {"MOV SS,r16", in_ax, "mov ss, ax", "real_mov_sreg_reg", "mov_sreg_reg"},
      {"MOV DS,r16 (null)", "xor ax, ax", "mov ds, ax", nullptr, "mov_null_reg"},
      {"MOV DS,m16", in_memory, "mov ds, [bx]", "real_mov_sreg_mem", "mov_sreg_mem"},
      {"MOV ES,m16", in_memory, "mov es, [bx]", "real_mov_sreg_mem", "mov_sreg_mem"},
      {"MOV SS,m16", in_memory, "mov ss, [bx]", "real_mov_sreg_mem", "mov_sreg_mem"},
      {"POP DS", pushed, "pop ds", "real_pop_sreg", "pop_sreg"},
      {"POP ES", pushed, "pop es", "real_pop_sreg", "pop_sreg"},
      {"POP SS", pushed, "pop ss", "real_pop_sreg", "pop_sreg"},
      {"LDS", far_pointer("DATA"), "lds si, [bx]", "real_lds_les", "lds_les"},
      {"LES", far_pointer("DATA"), "les di, [bx]", "real_lds_les", "lds_les"},
      {"JMP far", "", "jmp CODE:FINISH", "real_jmp_far_direct", "jmp_far_direct"},
      {"JMP far indirect", far_pointer("CODE"), "jmp far [bx]", "real_jmp_far_indirect", "jmp_far_indirect"},
      {"JMP call gate", "", "jmp GATE:0", nullptr, "jmp_far_direct_gate"},
      {"CALL far", "", "call CODE:FINISH", "real_call_far_direct", "call_far_direct"},
      {"CALL far indirect", far_pointer("CODE"), "call far [bx]", "real_call_far_indirect",
       "call_far_indirect"},
      {"CALL call gate", "", "call GATE:0", nullptr, "call_far_direct_gate"},
      {"CALL inner ring", "", "call INNER_GATE:0", nullptr, "call_far_direct_inner_0_params", 3},
      {"CALL inner, 2 words", "push ax\npush ax", "call INNER_GATE_2:0", nullptr,
       "call_far_direct_inner_x_params", 3},
      {"RET far", frame, "retf", "real_ret_far", "ret_far"},
      {"RET outer ring", outward + outer_frame, "retf", nullptr, "ret_far_outer"},
      {"INT n", "", "int VECTOR", "real_int_n", "int_n"},
      {"INT n inner ring", "", "int INNER_VECTOR", nullptr, "int_n_inner", 3},
      {"IRET", "pushf\n" + frame, "iret", "real_iret", "iret"},
      {"IRET outer ring", outward + "pushf\n" + outer_frame, "iret", nullptr, "iret_outer"},
      {"JMP TSS", "", "jmp TASK:0", nullptr, "jmp_far_direct_tss"},
      {"JMP task gate", "", "jmp TASK_GATE:0", nullptr, "jmp_far_direct_task_gate"},
      {"CALL TSS", "", "call TASK:0", nullptr, "call_far_direct_tss"},
      {"CALL task gate", "", "call TASK_GATE:0", nullptr, "call_far_direct_task_gate"},
      {"INT n task gate", "", "int TASK_VECTOR", nullptr, "int_n_task_gate"},
      {"IRET to a task", "push 0x4002\npopf", "iret", nullptr, "iret_task"},
      {"LLDT r16", "mov ax, LDT", "lldt ax", nullptr, "lldt_reg"},
      {"LTR r16", "mov ax, TASK", "ltr ax", nullptr, "ltr_reg"},
      {"LOADALL", "", "db 0x0F, 0x05", "loadall", "loadall"},
  };
}

}  // namespace seg286::study
