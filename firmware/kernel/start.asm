; SPDX-License-Identifier: MIT
; From the reset vector into protected mode, and on to the first program.

%include "firmware/kernel/selectors.inc"

        extern __data_start, __data_size, __data_load, __bss_start, __bss_size, __seg286_init
        extern build_tables, gdt_register, idt_register, boot, leave_kernel
        global _start, restart, user_frame, stack_top

STACK_BYTES     equ 1536
FRAME_BYTES     equ 34
MSW_PROTECTED   equ 1

        section .reset
        jmp 0xf000:_start

        section .text
_start: xor ax, ax
        mov ds, ax
        mov ss, ax
; Also entered from protected mode, to take the next upload. No selector is loaded while the tables are gone.
restart:
        mov sp, user_frame
        push ds
        pop es
        cld
        mov si, __data_load
        mov di, __data_start
        mov cx, __data_size
        shr cx, 1
        cs rep movsw
        mov di, __bss_start
        mov cx, __bss_size
        shr cx, 1
        xor ax, ax
        rep stosw

        call build_tables
        lgdt [gdt_register]
        lidt [idt_register]
        mov ax, MSW_PROTECTED
        lmsw ax
        jmp KERNEL_CODE:.protected
.protected:
        mov ax, KERNEL_DATA
        mov ds, ax
        mov es, ax
        mov ss, ax
        mov ax, TASK_STATE
        ltr ax
        call __seg286_init
        call boot
        jmp leave_kernel

        section .bss
        alignb 2
        resb STACK_BYTES
user_frame:
        resb FRAME_BYTES
stack_top:
        resw 1
