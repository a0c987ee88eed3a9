; SPDX-License-Identifier: MIT
; A ROM with some of everything that the board observes: a task switch, ring 3, two system calls through INT
; and one through a call gate, descriptor loads, odd and locked accesses, and at last a limit fault, whose
; handler exits with status 42. With FATAL defined as an instruction, that one faults, with no handler.
        cpu 286
        org 0

TABLES  equ 0x1000                      ; where everything from `gdt` on is copied to
%define RAM(label) (TABLES + label - gdt)
%macro descriptor 3                     ; base, limit, access
        dw %2, (%1) & 0xFFFF
        db (%1) >> 16, %3, 0, 0
%endmacro
%macro gate 2                           ; offset, access
        dw %1, CODE0
        db 0, %2, 0, 0
%endmacro
CODE0   equ 0x08
DATA0   equ 0x10
CODE3   equ 0x1B
DATA3   equ 0x23
SMALL3  equ 0x2B
TASK_A  equ 0x30
TASK_B  equ 0x38
CALL3   equ 0x43

start:  cld
        mov ax, cs
        mov ds, ax
        mov si, gdt
        mov di, TABLES
        mov cx, tables_end - gdt
        rep movsb
        lgdt [gdt_register]
        lidt [idt_register]
        mov ax, 1
        lmsw ax
        jmp CODE0:protected
protected:
        mov ax, TASK_A
        ltr ax
        jmp TASK_B:0

user:   mov al, 'u'
        out 0xE9, al
        mov [0x101], ax
        xchg [0x101], bx
        mov ax, 20                      ; getpid
        int 5
        mov ax, 0x1328                  ; brkctl
        call CALL3:0
        mov ax, 20
        int 5
        mov ax, SMALL3
        mov es, ax
        mov byte [es:0x00FF], 1
        mov bx, 0x0100
%ifdef FATAL
        FATAL
%endif
        mov byte [es:bx], 2

by_int: mov ax, 7
        iret
by_gate:
        mov cx, 20
        loop $
        retf
fault:  mov al, 42
        out 0xF4, al
        hlt

gdt_register:
        dw idt - gdt - 1, TABLES, 0
idt_register:
        dw task_a - idt - 1, RAM(idt), 0

        align 2
gdt:    dq 0
        descriptor 0xF0000, 0xFFFF, 0x9B
        descriptor 0x00000, 0xFFFF, 0x93
        descriptor 0xF0000, 0xFFFF, 0xFB
        descriptor 0x20000, 0xFFFF, 0xF3
        descriptor 0x30000, 0x00FF, 0xF2
        descriptor RAM(task_a), 43, 0x81
        descriptor RAM(task_b), 43, 0x81
        gate by_gate, 0xE4
idt:    times 5 dq 0
        gate by_int, 0xE6
%ifndef FATAL
        times 7 dq 0
        gate fault, 0x86
%endif
task_a: times 22 dw 0
task_b: dw 0, 0x8000, DATA0, 0, 0, 0, 0
        dw user, 0x3002                 ; IP, and FLAGS with IOPL 3
        dw 0, 0, 0, 0, 0x8000, 0, 0, 0
        dw DATA3, CODE3, DATA3, DATA3, 0
tables_end:

        times 0xFFF0 - ($ - $$) db 0xF4
        jmp 0xF000:start
        times 0x10000 - ($ - $$) db 0xF4
