; SPDX-License-Identifier: MIT
; The descriptor tables, tasks and LOADALL tables of frame.asm. An experiment may change them as it likes.

CODE0           equ 0x08
DATA0           equ 0x10
OUTER_CODE      equ 0x18 | 3
OUTER_DATA      equ 0x20 | 3
GATE            equ 0x28
INNER_GATE      equ GATE
INNER_GATE_2    equ 0x30
TASK_GATE       equ 0x38
LDT             equ 0x40
OWN_TASK        equ 0x48
TASK            equ 0x50
CALLING_TASK    equ 0x58
SPARE_TASK      equ 0x60
CODE1           equ 0x68 | 1
SPARE           equ 0x70
SHORT_CODE      equ 0x78                ; of 256 bytes
GDT_LIMIT       equ 0x7F
IDT_LIMIT       equ 8 * TASK_VECTOR + 7

BUSY            equ 2
TSS_SP1         equ 6
TSS_SS1         equ 8
TSS_IP          equ 14
TSS_FLAGS       equ 16
TSS_ES          equ 34
TSS_DS          equ 40
TSS_LDT         equ 42

; descriptor OFFSET, LIMIT, ACCESS
%macro descriptor 3
        dw %2, %1
        db BASE >> 16, %3, 0, 0
%endmacro

; gate OFFSET, SELECTOR, ACCESS, WORDS
%macro gate 3-4 0
        dw %1, %2
        db %4, %3, 0, 0
%endmacro

%macro task_state 0
        dw CALLING_TASK, INNER_STACK, DATA0, 0, 0, 0, 0
        dw 0, USUAL_FLAGS, 0, 0, 0, 0, STACK, 0, 0, 0, DATA0, CODE0, DATA0, DATA0, LDT
%endmacro

; loadall_state MSW, CODE, DATA, the access byte of CS, the IDT
%macro loadall_state 5
        dw 0, 0, 0, %1, 0, 0, 0, 0, 0, 0, 0
        dw OWN_TASK, USUAL_FLAGS, 0, LDT, %3, %3, %2, %3, 0, 0, 0, STACK, 0, 0, 0, 0
        dw 0, 0x9300 | BASE >> 16, 0xFFFF
        dw 0, %4 << 8 | BASE >> 16, 0xFFFF
        times 2 dw 0, 0x9300 | BASE >> 16, 0xFFFF
        dw gdt, BASE >> 16, GDT_LIMIT
        dw gdt, 0x8200 | BASE >> 16, GDT_LIMIT
        dw %5, BASE >> 16, IDT_LIMIT
        dw own_tss, 0x8300 | BASE >> 16, 43
%endmacro

        align 2
gdt_register:   dw GDT_LIMIT, gdt, BASE >> 16
idt_register:   dw IDT_LIMIT, idt, BASE >> 16
ivt_register:   dw IDT_LIMIT, ivt, BASE >> 16

gdt:    times 8 db 0
        descriptor 0, 0xFFFF, 0x9B
        descriptor 0, 0xFFFF, 0x93
        descriptor 0, 0xFFFF, 0xFB
        descriptor 0, 0xFFFF, 0xF3
        gate 0, CODE0, 0xE4
        gate 0, CODE0, 0xE4, 2
        gate 0, TASK, 0xE5
        descriptor gdt, GDT_LIMIT, 0x82 ; the LDT is the same table
        descriptor own_tss, 43, 0x81
        descriptor other_tss, 43, 0xE1
        descriptor other_tss, 43, 0xE3
        descriptor spare_tss, 43, 0xE1
        descriptor 0, 0xFFFF, 0xBB
        descriptor 0, 0xFFFF, 0x93
        descriptor 0, 0xFF, 0x9B

idt:
%assign vector 0
%rep NO_FAULT + 1
        gate stub_%[vector], CODE0, 0xE6
%assign vector vector + 1
%endrep
        gate 0, CODE0, 0xE6
        gate 0, TASK, 0xE5

ivt:
%assign vector 0
%rep NO_FAULT + 1
        dw stub_%[vector], LAB
%assign vector vector + 1
%endrep
        dw 0, LAB

own_tss:        task_state
other_tss:      task_state
spare_tss:      task_state

real_state:     loadall_state 0xFFF0, LAB, LAB, 0x93, ivt
protected_state: loadall_state 0xFFF1, CODE0, DATA0, 0x9B, idt
