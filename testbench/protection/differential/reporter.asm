; SPDX-License-Identifier: MIT
; The monitor of a differential ROM, which reports on port E9h how each case ended.
;
; A report is the text "<286" and then words: the catcher's selector, SP, the word at the top of its stack,
; its back link, the MSW, pairs of offset and value for the arena's words that differ from the baseline, and
; FFFFh. In their place stands a single 1 when the ROM first starts, and a single 0 after a shutdown.

%macro report 1
%ifnidn %1, ax
        mov ax, %1
%endif
        out 0xE9, al
        mov al, ah
        out 0xE9, al
%endmacro

%macro begin_report 1
        report '<2'
        report '86'
        report %1
%endmacro

%define on_first_start begin_report 1
%define on_shutdown begin_report 0
%define on_case_begin
%define on_finish mov al, 0
%define routines

%macro on_case_end 0
        str bx
        begin_report bx
        report sp
        report [ss:STACK_TOP - 2]
        report [bp]
        smsw ax
        report ax
        mov si, BASELINE
        xor di, di
        mov cx, ARENA_SIZE / 2
.scan:  jcxz .done
        repe cmpsw
        je .done
        lea ax, [di - 2]
        report ax
        mov ax, [si - 2]
        xchg ax, [es:di - 2]
        report ax
        jmp .scan
.done:  report 0xFFFF
%endmacro

%include "monitor.asm"
