; SPDX-License-Identifier: MIT
; Behaviour that rests on one reading of the microcode, and that a program can see. Each point ends with a fault
; or none, and some with a value. Names have at most 45 characters.
;
; A point is: point NAME; what provokes; observe; what gets the value, in ring 0; conclude [VALUE].

%macro point 1-2 1
        experiment %1, POINT, %2
  %undef ARRIVED
%endmacro

; Where gates and tasks lead, if that is to be before `observe`.
%macro arrive 0
FINISH:
  %define ARRIVED
%endmacro

%macro observe 0
  %ifndef ARRIVED
        arrive
  %endif
        int NO_FAULT
AFTER:
%endmacro

%macro conclude 0-1
  %if %0 > 0
        mov ax, %1
        mov [seen_value], ax
        inc word [has_value]
  %endif
        jmp leave_lab
%endmacro

; describe SELECTOR, LIMIT, ACCESS
%macro describe 3
        mov word [gdt + %1], %2
        mov byte [gdt + %1 + 5], %3
%endmacro

%macro load 2
        mov ax, %2
        mov %1, ax
%endmacro

%macro shorten_own_task 1
        describe OWN_TASK, %1, 0x81
        mov ax, OWN_TASK
        ltr ax
%endmacro

; patch_and_load_all OFFSET, WORD: changes the table, and goes on with that state.
%macro patch_and_load_all 2
        load es, 0
        mov word [es:LOADALL_TABLE + %1], %2
        mov word [es:LOADALL_TABLE + 0x1A], %%next
        db 0x0F, 0x05
%%next:
%endmacro

MARK            equ 0x1234              ; a value that stays if nothing is written over it
BAD_IP          equ 0x100               ; in SHORT_CODE

        point "Descriptor cut in bytes 6 and 7"
        mov word [gdt + LDT], DATA + 5
        mov ax, LDT
        lldt ax
        load es, DATA | 4
        observe
        conclude

        point "IDT gate cut in bytes 6 and 7"
        mov word [idt_register], 8 * VECTOR + 5
        lidt [idt_register]
        int VECTOR
        observe
        conclude

        point "Access byte 92 after a refused load"
        describe SPARE, 0xFFFF, 0x92
        load es, SPARE | 3
        observe
        mov bl, [gdt + SPARE + 5]
        xor bh, bh
        conclude bx

        point "Exception 5, absent gate"
        mov byte [idt + 8 * 5 + 5], 0x66
        mov word [bx], 0
        mov word [bx + 2], 0
        bound bx, [bx]
        observe
        conclude

        point "Exception 6, absent gate"
        mov byte [idt + 8 * 6 + 5], 0x66
        db 0x0F, 0xFF
        observe
        conclude

        point "Exception 7, absent gate"
        mov byte [idt + 8 * 7 + 5], 0x66
        mov ax, 5
        lmsw ax
        fnop
        observe
        conclude

        point "Exception 6, handler beyond its limit"
        mov word [idt + 8 * 6], BAD_IP
        mov word [idt + 8 * 6 + 2], SHORT_CODE
        db 0x0F, 0xFF
        observe
        conclude

        point "Null selector 3 in DS after a RET outward"
        load ds, OUTER_DATA
        load ds, 3
        push OUTER_DATA
        push STACK
        push OUTER_CODE
        push FINISH
        retf
        arrive
        mov ax, ds
        observe
        conclude ax

        point "CALL with a bad IP and a full stack"
        describe SPARE, 0xFF, 0xF3
        describe SHORT_CODE, 0xFF, 0xFB
        descend OUTER_CODE, SPARE | 3, STACK
        call (SHORT_CODE | 3):BAD_IP
        observe
        conclude

        point "CALL inward, no room on the stack"
        describe SPARE, 0xFF, 0xB3
        mov word [own_tss + TSS_SP1], STACK
        mov word [own_tss + TSS_SS1], SPARE | 1
        mov word [gdt + GATE + 2], CODE1
        descend
        call GATE:0
        observe
        conclude

        point "CALL inward, TSS too short for the stack"
        shorten_own_task TSS_SP1 + 1
        mov word [gdt + GATE + 2], CODE1
        descend
        call GATE:0
        observe
        conclude

        point "RET outward with a bad IP and a bad SS"
        describe SHORT_CODE, 0xFF, 0xFB
        push OUTER_CODE
        push STACK
        push SHORT_CODE | 3
        push BAD_IP
        retf
        observe
        conclude

        point "RET outward, bad CS, SP beyond the limit"
        describe SPARE, STACK - 1, 0xB3
        descend CODE1, SPARE | 1, STACK
        push OUTER_DATA
        push FINISH
        retf
        observe
        conclude

        point "IRET, bad CS, FLAGS beyond the limit"
        describe SPARE, STACK - 1, 0xF3
        descend OUTER_CODE, SPARE | 3, STACK
        push OUTER_DATA
        push FINISH
        iret
        observe
        conclude

        point "NT after a JMP to a TSS that has it set"
        or word [other_tss + TSS_FLAGS], 0x4000
        jmp TASK:0
        arrive
        pushf
        pop ax
        and ax, 0x4000
        observe
        conclude ax

        point "Old TSS too short: new one's access byte E1"
        shorten_own_task 40
        jmp TASK:0
        observe
        mov bl, [gdt + TASK + 5]
        xor bh, bh
        conclude bx

        point "New TSS too short: TR, which was 48"
        mov word [gdt + TASK], 42
        jmp TASK:0
        observe
        str bx
        conclude bx

        point "New TSS too short: old one's access byte 83"
        mov word [gdt + TASK], 42
        jmp TASK:0
        observe
        mov bl, [gdt + OWN_TASK + 5]
        xor bh, bh
        conclude bx

        point "New TSS too short, #TS by a task: its IP 1234"
        mov word [gdt + TASK], 42
        mov word [other_tss + TSS_IP], MARK
        mov word [idt + 8 * 10 + 2], SPARE_TASK
        mov byte [idt + 8 * 10 + 5], 0xE5
        jmp TASK:0
        observe
        conclude [other_tss + TSS_IP]

        point "SGDT, last word beyond: middle word 1234"
        describe SPARE, OPERAND + 3, 0x93
        load es, SPARE
        mov word [bx + 2], MARK
        sgdt [es:bx]
        observe
        conclude [OPERAND + 2]

        point "PUSHA, top beyond: lowest word 1234, DI 5678"
        describe SPARE, OPERAND + 11, 0xF3
        mov word [bx], MARK
        mov di, 0x5678
        descend OUTER_CODE, SPARE | 3, OPERAND + 16
        pusha
        observe
        conclude [OPERAND]

        point "POPA that wraps: AX 1234, its image 5678"
        describe SPARE, 0xFFFF, 0xF3
        mov word [gdt + SPARE + 2], OPERAND - 7
        mov word [bx], 0x5678
        descend OUTER_CODE, SPARE | 3, 0xFFF9
        mov ax, MARK
        popa
        observe
        conclude ax

        point "LDS at FFFD: SI 1234"
        mov si, MARK
        lds si, [0xFFFD]
        observe
        conclude si

        point "REP STOSW, last of 4 words beyond: CX"
        describe SPARE, OPERAND + 5, 0x93
        load es, SPARE
        mov di, bx
        mov cx, 4
        rep stosw
        observe
        conclude cx

        point "FNSTENV into a read-only segment"
        describe SPARE, 0xFFFF, 0x91
        load es, SPARE
        fnstenv [es:bx]
        observe
        conclude

        point "Real mode: beyond ES's limit, after a load", 0
        patch_and_load_all 0x3A, 0xFF
        load es, LAB
        mov ax, [es:0x100]
        observe
        conclude

        point "Real mode: an invalid ES, after a load", 0
        patch_and_load_all 0x38, 0x1300 | BASE >> 16
        load es, LAB
        mov ax, [es:0x100]
        observe
        conclude

        point "Real mode: JMP beyond CS's limit (1), read", 0
        patch_and_load_all 0x40, beyond_limit - 1
        jmp LAB:beyond_limit
        observe
        conclude ax
beyond_limit:
        mov ax, 1
        mov bx, [cs:beyond_limit]
        jmp LAB:FINISH
