; SPDX-License-Identifier: MIT
; Times beyond the study's forms, for which the reading of the microcode departs from Intel's table or has
; nothing to be compared with. Names have at most 24 characters.

; timing NAME, {INSTRUCTION}, {WHAT PREPARES}...
%macro timing 2-*
        experiment %1, TIMING, 1
  %xdefine %%instruction %2
  %rep %0 - 2
        %3
    %rotate 1
  %endrep
        timed
        %%instruction
        stop
%endmacro

        timing "POP DS (null)", {pop ds}, {push 0}
        timing "LDS (null)", {lds si, [bx]}, {mov word [bx + 2], 0}
        timing "LLDT (null)", {lldt ax}, {xor ax, ax}
        timing "LAR", {lar cx, ax}, {mov ax, DATA}
        timing "LAR refused", {lar cx, ax}, {mov ax, DATA | 3}
        timing "LAR (null)", {lar cx, ax}, {xor ax, ax}
        timing "LAR beyond the GDT", {lar cx, ax}, {mov ax, GDT_LIMIT + 1}
        timing "ARPL, no change", {arpl ax, ax}
        timing "LGDT", {lgdt [gdt_register]}
        timing "LIDT", {lidt [idt_register]}
        timing "SGDT", {sgdt [bx]}
        timing "SIDT", {sidt [bx]}
        timing "LMSW r16", {lmsw ax}, {smsw ax}
        timing "CLTS", {clts}
        timing "ENTER, level 0", {enter 2, 0}
        timing "ENTER, level 1", {enter 2, 1}
        timing "ENTER, level 3", {enter 2, 3}, {mov bp, OPERAND}
        timing "INT 3", {int3}, {mov word [idt + 8 * 3], FINISH}
        timing "INT n trap gate", {int VECTOR}, {mov byte [idt + 8 * VECTOR + 5], 0xE7}
        timing "CALL inner, indirect", {call far [bx]}, {descend}, {mov word [bx + 2], INNER_GATE}
        timing "RET outer, clears DS, ES", {retf}, {push OUTER_DATA}, {push STACK}, {push OUTER_CODE}, {push FINISH}
        timing "JMP TSS, null LDT, DS", {jmp TASK:0}, {xor ax, ax}, {mov [other_tss + TSS_LDT], ax}, \
               {mov [other_tss + TSS_DS], ax}
        timing "Exception 6", {db 0x0F, 0xFF}, {mov word [idt + 8 * 6], FINISH}
        timing "#GP, a refused load", {mov es, ax}, {mov word [idt + 8 * 13], FINISH}, {mov ax, DATA | 3}
        timing "#GP, a limit", {mov ax, [0xFFFF]}, {mov word [idt + 8 * 13], FINISH}
        timing "#NP, a load", {mov es, ax}, {mov word [idt + 8 * 11], FINISH}, \
               {mov byte [gdt + SPARE + 5], 0x13}, {mov ax, SPARE}
