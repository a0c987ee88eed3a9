; SPDX-License-Identifier: MIT
; The monitor of a self-checking ROM. On port E9h it names each case before it starts, so that a machine that
; hangs has named it too, and then says how it went.
;
; A case's record is its length in bytes, its name with a zero after it, its patches, and what is expected: the
; catcher's selector, SP, the word at the top of its stack, its back link, the low bits of the MSW, and runs
; like the patches, whose words turn the right arena back into the baseline by exclusive or.

%define AFTER_CASE SPARE
%define ANY_FAILED SPARE + 2

%macro say 1
        mov si, %1
        call print
%endmacro

%macro expect 1
        lodsw
        xor ax, %1
        or dx, ax
%endmacro

%macro go_to_next_case 0
        mov ax, [ss:AFTER_CASE]
        mov [ss:NEXT_CASE], ax
%endmacro

%macro on_first_start 0
        mov byte [ss:ANY_FAILED], 0
        mov word [ss:AFTER_CASE], CASES
%endmacro

%macro on_shutdown 0
        call fail
        say text_shutdown
        go_to_next_case
%endmacro

%macro on_case_begin 0
        mov bx, si
        lodsw
        add ax, bx
        mov [ss:AFTER_CASE], ax
        call print
        mov word [ss:STACK_TOP - 2], 0
%endmacro

%macro on_case_end 0
        mov si, [ss:NEXT_CASE]
        xor dx, dx                      ; Stays 0 if the case ended as expected.
        str bx
        expect bx
        expect sp
        expect [ss:STACK_TOP - 2]
        expect [bp]
        smsw bx
        and bx, 15
        expect bx
        mov sp, STACK_TOP

.run:   lodsw
        mov cx, ax
        jcxz .undone
        lodsw
        mov di, ax
.word:  lodsw
        xor ax, [es:di]
        stosw
        loop .word
        jmp .run
.undone:
        mov si, BASELINE
        xor di, di
        mov cx, ARENA_SIZE / 2
        repe cmpsw
        lea bx, [di - 2]
        jne .wrong
        test dx, dx
        jnz .wrong
        say text_ok
        jmp .next

.wrong: mov si, BASELINE
        xor di, di
        mov cx, ARENA_SIZE / 2
        rep movsw
        call fail
        test dx, dx
        jz .memory
        say text_ending
        jmp .next
.memory:
        say text_word
        call print_bx
        say text_hex_end
.next:  go_to_next_case
%endmacro

%macro on_finish 0
        mov si, text_passed
        cmp byte [ss:ANY_FAILED], 0
        je .say
        mov si, text_failed
.say:   call print
        mov al, [ss:ANY_FAILED]
%endmacro

%macro routines 0
fail:   mov byte [ss:ANY_FAILED], 1
        mov si, text_fail
print:  lodsb
        test al, al
        jz .done
        out 0xE9, al
        jmp print
.done:  ret

print_bx:
        mov cx, 4
.digit: rol bx, 4
        mov si, bx
        and si, 15
        mov al, [digits + si]
        out 0xE9, al
        loop .digit
        ret

digits:         db "0123456789ABCDEF"
text_ok:        db "ok", 10, 0
text_fail:      db "FAIL: ", 0
text_shutdown:  db "shutdown", 10, 0
text_ending:    db "wrong exception, error code, task or MSW", 10, 0
text_word:      db "wrong word at 3", 0 ; The arena lies at 30000h.
text_hex_end:   db "h", 10, 0
text_passed:    db "PASS", 10, 0
text_failed:    db "FAIL", 10, 0
%endmacro

%include "monitor.asm"
