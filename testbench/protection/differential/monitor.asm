; SPDX-License-Identifier: MIT
; The fixed part of a ROM of cases. For each case it patches the arena and jumps to the subject task, and a
; catcher task gets it back. A shutdown resets the processor, on a board that sees to that, and the monitor goes
; on. arena.hpp and rom.cpp hold the other side of these numbers.
;
; What the ROM says is up to the file that is assembled. It defines these macros, and then includes this one:
;   on_first_start, on_shutdown   in real mode
;   on_case_begin                 SI is at the case's record, and must be left at its patches
;   on_case_end                   BP is the offset of the catcher's TSS; must restore the arena
;   on_finish                     leaves an exit status in AL
;   routines                      whatever the others call
        cpu 286
        bits 16
        org 0

MONITOR_CODE    equ 0x08
MONITOR_STACK   equ 0x10
ARENA_DATA      equ 0x18
SUBJECT         equ 0x20
FIRST_CATCHER   equ 0x28

ARENA_SEGMENT   equ 0x3000
GDT_REGISTER    equ 0
IDT_REGISTER    equ 6
STATUS_WORD     equ 12
ARENA_SIZE      equ 960

MONITOR_SEGMENT equ 0x9F00
STACK_TOP       equ 0x200
STARTED         equ STACK_TOP           ; From here on, RAM survives a reset.
NEXT_CASE       equ STACK_TOP + 2
SPARE           equ STACK_TOP + 4
STARTED_MARK    equ 0x286A

RESUME          equ 4                   ; Offsets in the ROM.
MONITOR_IMAGE   equ 0x300
BASELINE        equ 0x500
CASES           equ 0x900

        jmp near reset
        times RESUME - ($ - $$) nop
resume: on_case_end

; Patches are a list of runs (word count, offset, words) that ends with a zero count. FFFFh ends the cases.
next_case:
        mov ax, ss                      ; The last case may have left its mark on the catchers.
        mov es, ax
        mov si, MONITOR_IMAGE
        xor di, di
        mov cx, STACK_TOP / 2
        rep movsw
        mov ax, ARENA_DATA
        mov es, ax
        mov sp, STACK_TOP
        mov si, [ss:NEXT_CASE]
        cmp word [si], 0xFFFF
        je finish
        on_case_begin
.run:   lodsw
        mov cx, ax
        jcxz .start
        lodsw
        mov di, ax
        rep movsw
        jmp .run
.start: mov [ss:NEXT_CASE], si
        lgdt [es:GDT_REGISTER]
        lidt [es:IDT_REGISTER]
        lmsw [es:STATUS_WORD]
        jmp SUBJECT:0
        jmp resume

finish: mov word [ss:STARTED], 0
        on_finish
        out 0xF4, al                    ; Ends the run on our board and on MAME.
        mov dx, 0x8900                  ; Ends it on Bochs.
        mov si, .word
        mov cx, 8
        rep outsb
.halt:  hlt
        jmp .halt
.word:  db "Shutdown"

reset:  cli
        cld
        mov al, 0xFF                    ; Mask the interrupt controllers, where there are any.
        out 0x21, al
        out 0xA1, al
        mov ax, cs
        mov ds, ax
        mov ax, MONITOR_SEGMENT
        mov ss, ax
        mov sp, STACK_TOP
        mov ax, ARENA_SEGMENT
        mov es, ax
        mov si, BASELINE
        xor di, di
        mov cx, ARENA_SIZE / 2
        rep movsw

        cmp word [ss:STARTED], STARTED_MARK
        jne .first
        on_shutdown
        jmp .protect
.first: mov word [ss:STARTED], STARTED_MARK
        mov word [ss:NEXT_CASE], CASES
        on_first_start
.protect:
        lgdt [es:GDT_REGISTER]
        lmsw [es:STATUS_WORD]
        jmp MONITOR_CODE:.protected
.protected:
        mov ax, cs
        mov ds, ax
        mov ax, MONITOR_STACK
        mov ss, ax
        mov ax, ARENA_DATA
        mov es, ax
        mov ax, FIRST_CATCHER
        ltr ax
        and byte [es:16 + FIRST_CATCHER + 5], ~2
        xor bp, bp                      ; BP is the offset of the running catcher's TSS.
        lldt bp
        jmp next_case

        routines
        times MONITOR_IMAGE - ($ - $$) nop
