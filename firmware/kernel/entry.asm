; SPDX-License-Identifier: MIT
; The ways into the kernel and the one way out. Every entry builds the Frame of base.hpp. A call gate's one
; parameter word stands where an interrupt puts FLAGS, so IRET serves both. The kernel runs with interrupts off.

%include "firmware/kernel/selectors.inc"

        extern serve_call, trap, refuse_return, entered_tick, system_ticks, coprocessor_overran
        global gate_entry, signal_return_entry, leave_kernel, ignored_entry
        global exception_entries, interrupt_entries, floating_point_entries

THROUGH_CALL_GATE       equ 0x100       ; in place of a vector, as in traps.cpp
THROUGH_RETURN_GATE     equ 0x101
TRAP_FLAG               equ 0x100
INTERRUPT_FLAG          equ 0x200
TIMER_COUNT             equ 0x310

FRAME_ES        equ 0
FRAME_DS        equ 2
FRAME_IP        equ 24
FRAME_CS        equ 26
FRAME_SS        equ 32

; The ticks that pass between this and leave_kernel are system time. There is no branch, so that a call's
; clocks do not depend on the time of day.
%macro save_registers 0
        pusha
        push ds
        push es
        mov ax, ss
        mov ds, ax
        mov dx, TIMER_COUNT
        in ax, dx
        mov [entered_tick], ax
%endmacro

        section .text
; A system call, from the stub that exec has patched.
gate_entry:
        push 2                          ; a call gate leaves the caller's NT, IF and DF in force
        popf
        push 0
        push THROUGH_CALL_GATE
        save_registers
        call serve_call

; Returns to ring 3 with the frame at SP. Loading every segment register afresh keeps stale caches out of
; ring 3. A selector that the program has freed would fault here, in ring 0, so each is tried first.
leave_kernel:
        mov bp, sp
        verw [bp + FRAME_SS]
        jnz .refuse
        lsl ax, [bp + FRAME_CS]
        cmp ax, [bp + FRAME_IP]
        jb .refuse
        verr [bp + FRAME_DS]
        jnz .clear_ds
.ds_ok: verr [bp + FRAME_ES]
        jnz .clear_es
.es_ok: mov dx, TIMER_COUNT
        in ax, dx
        sub ax, [entered_tick]
        add [system_ticks], ax
        adc word [system_ticks + 2], 0
        pop es
        pop ds
        popa
        add sp, 4
        iret
.clear_ds:
        mov word [bp + FRAME_DS], 0
        jmp .ds_ok
.clear_es:
        mov word [bp + FRAME_ES], 0
        jmp .es_ok
.refuse:
        call refuse_return
        jmp leave_kernel

; The end of a signal's handler.
signal_return_entry:
        push 2
        popf
        push 0
        push THROUGH_RETURN_GATE
; Everything but a call through the gate, with the error code and the vector pushed.
enter_kernel:
        save_registers
        cld
        mov ax, sp
        push ax
        call trap
        pop ax
        jmp leave_kernel

%macro plain_vector 1
vector_%1:
        push 0
        push %1
        jmp enter_kernel
%endmacro

%macro vector_with_error 1
vector_%1:
        push %1
        jmp enter_kernel
%endmacro

; A vector that may also come in ring 0. It then goes to the label, with BP pushed and pointing at itself.
%macro vector_in_any_ring 2
vector_%1:
        push bp
        mov bp, sp
        test byte [bp + 4], 3
        jz %2
        pop bp
        push 0
        push %1
        jmp enter_kernel
%endmacro

        vector_in_any_ring 1, mask_in_kernel
        vector_in_any_ring 0x20, mask_in_kernel
        vector_in_any_ring 0x21, mask_in_kernel
; TF and IF survive a call gate, so a step or an interrupt may land on the kernel's first instructions. The
; other place is the HLT of an idle kernel. A device keeps its request up, so nothing is lost.
mask_in_kernel:
        and word [bp + 6], ~(TRAP_FLAG | INTERRUPT_FLAG)
return_to_kernel:
        pop bp
; NMI, and any interrupt that no device of ours sends.
ignored_entry:
        iret

; The kernel meets these two only in the WAIT with which it lets the 80287 finish a program's instruction.
        vector_in_any_ring 9, overrun_in_kernel
        vector_in_any_ring 16, skip_wait
overrun_in_kernel:
        fninit
        mov byte [ss:coprocessor_overran], 1
        jmp return_to_kernel
skip_wait:
        inc word [bp + 2]
        jmp return_to_kernel

        plain_vector 0
        plain_vector 3
        plain_vector 4
        plain_vector 5
        plain_vector 6
        plain_vector 7
        vector_with_error 8
        vector_with_error 10
        vector_with_error 11
        vector_with_error 12
        vector_with_error 13
%assign number 0xF0
%rep 12
        plain_vector %[number]
%assign number number + 1
%endrep

        section .rodata
        align 2
exception_entries:
        dw vector_0, vector_1, ignored_entry, vector_3, vector_4, vector_5, vector_6, vector_7, vector_8
        dw vector_9, vector_10, vector_11, vector_12, vector_13, ignored_entry, ignored_entry, vector_16
interrupt_entries:
        dw vector_0x20, vector_0x21
floating_point_entries:
%assign number 0xF0
%rep 12
        dw vector_%[number]
%assign number number + 1
%endrep
