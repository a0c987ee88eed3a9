; SPDX-License-Identifier: MIT
; Runs one experiment, in real or protected mode, and comes back by a reset with shutdown code 0Ah.
; records.hpp describes the header and an experiment's record. The code, the data and the stacks share one
; segment. BP belongs to the frame.

        bits 16
        cpu 286
        org 0

LAB             equ 0x3000
BASE            equ LAB * 16
OPERAND         equ 0x9000
INNER_STACK     equ 0xA000
STACK           equ 0xB000
LOADALL_TABLE   equ 0x800
USUAL_FLAGS     equ 0x3002              ; no interrupts, and I/O in every ring

NO_FAULT        equ 17                  ; the vector by which an experiment ends
VECTOR          equ 18
INNER_VECTOR    equ VECTOR
TASK_VECTOR     equ 19

BASELINE        equ 0
CLOCK_GAUGE     equ 1
WAIT_GAUGE      equ 2
TIMING          equ 3
POINT           equ 4

struc record
.next:          resw 1
.start:         resw 1
.finish:        resw 1
.after:         resw 1
.kind:          resb 1
.protected:     resb 1
.predictions:   resw 8
endstruc

        jmp near entry
        db 0
        dw record_1, lab_end
chosen:         dw 0
groups:         dw 1
trials:         dw 1
seen_vector:    dw 0xFFFF
seen_error:     dw 0xFFFF
has_value:      dw 0
seen_value:     dw 0
ticks:          times 7 dw 0

current:        times record_size db 0
own_data:       dw LAB
callers_stack:  dd 0
trials_left:    dw 0
gate_open:      db 1

%include "tables.asm"

entry:  pushf
        pusha
        push ds
        cli
        cld
        mov [cs:callers_stack], sp
        mov [cs:callers_stack + 2], ss
        mov ax, cs
        mov ds, ax
        mov es, ax
        mov ss, ax
        mov sp, STACK
        mov si, [chosen]
        mov di, current
        mov cx, record_size
        rep movsb

        xor ax, ax
        mov es, ax
        mov word [es:0x467], resume
        mov word [es:0x469], LAB
        mov al, 0x8F                    ; the shutdown code, with NMI masked
        out 0x70, al
        mov al, 0x0A
        jmp $ + 2
        out 0x71, al

        mov si, real_state
        cmp byte [current + record.protected], 0
        je .copy
        mov si, protected_state
.copy:  mov di, LOADALL_TABLE
        mov cx, 51
        rep movsw

        ; Every gate, vector and task leads to the experiment's end.
        mov ax, [current + record.finish]
        mov [es:LOADALL_TABLE + 0x1A], ax
        mov [gdt + GATE], ax
        mov [gdt + INNER_GATE_2], ax
        mov [idt + 8 * VECTOR], ax
        mov [ivt + 4 * VECTOR], ax
        mov [other_tss + TSS_IP], ax
        mov [spare_tss + TSS_IP], ax

        lidt [ivt_register]
        cmp byte [current + record.protected], 0
        je begin
        mov word [own_data], DATA0
        lgdt [gdt_register]
        lidt [idt_register]
        mov ax, 1
        lmsw ax
        jmp CODE0:.protected
.protected:
        mov ds, [own_data]
        mov ax, LDT
        lldt ax

begin:  cmp byte [current + record.kind], POINT
        je trial

; The refresh of memory would add to the times, so it rests during a group: for 10 ms at most, at 6 MHz.
group:  mov ax, [trials]
        mov [trials_left], ax
        xor al, al
        out 0x61, al
        mov al, 0xB0                    ; counter 2 counts down from 0 while its gate is open
        out 0x43, al
        xor al, al
        jmp $ + 2
        out 0x42, al
        jmp $ + 2
        out 0x42, al
        mov al, 0x54                    ; counter 1 waits for a count
        jmp $ + 2
        out 0x43, al

trial:  mov ss, [own_data]
        mov sp, STACK
        mov es, [own_data]
        push USUAL_FLAGS
        popf
        cmp byte [current + record.protected], 0
        je .ready
        and byte [gdt + OWN_TASK + 5], ~BUSY
        and byte [gdt + TASK + 5], ~BUSY
        mov ax, OWN_TASK
        ltr ax
        ; A tick lasts several clocks, so the trials have to begin at all its phases. A period that would not
        ; give that in one group is a clock longer in the next.
.ready: mov cl, [groups]
        add cl, 24                      ; so that the queues are full, and cannot hide the difference
        shl di, cl
        mov bx, OPERAND
        mov dx, 0x61
        mov si, gate_open
        jmp [current + record.start]

next_trial:
        dec word [trials_left]
        jnz trial
        mov al, 18
        out 0x41, al
        mov al, 0x80                    ; latch counter 2
        jmp $ + 2
        out 0x43, al
        jmp $ + 2
        in al, 0x42
        mov ah, al
        jmp $ + 2
        in al, 0x42
        xchg al, ah
        neg ax
        dec word [groups]
        imul bx, [groups], 2
        mov [ticks + bx], ax

        mov cx, 256                     ; refresh every row
.row:   in al, 0x61
        xor al, ah
        test al, 0x10
        jz .row
        not ah
        loop .row
        cmp word [groups], 0
        jne group

leave_lab:
        mov al, 0xFE                    ; the 8042 pulses RESET
        out 0x64, al
.wait:  hlt
        jmp .wait

resume: mov ss, [cs:callers_stack + 2]
        mov sp, [cs:callers_stack]
        mov al, 0x54                    ; in case an experiment ended in a shutdown
        out 0x43, al
        mov al, 18
        jmp $ + 2
        out 0x41, al
        mov al, 0x0D                    ; NMI again
        out 0x70, al
        jmp $ + 2
        in al, 0x71
        pop ds
        popa
        popf
        retf

; Every exception, and the end of an experiment that had none. Only DS, BP and the flags change.
%assign vector 0
%rep NO_FAULT + 1
stub_%[vector]:
        mov bp, vector
        jmp arrived
%assign vector vector + 1
%endrep

arrived:
        mov ds, [cs:own_data]
        mov [seen_vector], bp
        cmp byte [current + record.protected], 0
        je .on
        cmp bp, 8
        jb .on
        cmp bp, 13
        ja .on
        pop word [seen_error]
.on:    jmp [current + record.after]

%assign number 1

; experiment NAME, KIND, PROTECTED. It starts in ring 0, with BX at an operand. CODE and DATA name the present
; ring's segments, and FINISH the place where it ends.
%macro experiment 3
  %assign following number + 1
  %xdefine FINISH finish_%[number]
  %xdefine AFTER after_%[number]
  %assign CODE %3 ? CODE0 : LAB
  %assign DATA %3 ? DATA0 : LAB
        align 2
record_%[number]:
        dw record_%[following], %%start, FINISH, AFTER
        db %2, %3
        times 8 dw 0
        db %1, 0
        align 2
%%start:
  %assign number following
%endmacro

%macro end_of_experiments 0
record_%[number] equ 0
lab_end:
%endmacro

; descend CODE, STACK, SP: goes on in an outer ring.
%macro descend 0-3 OUTER_CODE, OUTER_DATA, STACK
        push %2
        push %3
        push %1
        push %%there
        mov ax, OUTER_DATA
        mov ds, ax
        mov es, ax
        retf
%%there:
  %assign CODE %1
  %assign DATA OUTER_DATA
%endmacro

; A timing is: experiment; what prepares, which keeps DX and SI; timed; what is timed; stop. The shifts take
; long enough for the queues to fill, so that the bus is idle when the gate opens and closes.
%macro timed 0
        shl di, 31
        outsb
        shl di, 31
%endmacro

%macro stop 0
FINISH: times 4 nop                     ; short ones, which a transfer's first fetches can keep up with
        shl di, 31
        mov al, 0
        out 0x61, al
        int NO_FAULT
AFTER equ next_trial
%endmacro

; The first three experiments: what is taken from every time, and what tells the clock rate and the wait states.
        experiment "", BASELINE, 0
        timed
        stop

        experiment "", CLOCK_GAUGE, 0
        timed
        times 8 shl di, 31
        stop

        experiment "", WAIT_GAUGE, 0
        timed
        pusha
        popa
        stop
