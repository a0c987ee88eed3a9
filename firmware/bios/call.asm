; SPDX-License-Identifier: MIT
; call_interrupt() of registers.hpp.

        global call_interrupt

REGISTER_WORDS  equ 10
FLAGS_FIELD     equ 26

        section .text
call_interrupt:
        push bp
        mov bp, sp
        push si
        push di
        pushf
        push cs
        push .returned
        push 0
        pop es
        mov bx, [bp + 4]
        shl bx, 2
        push word [es:bx + 2]
        push word [es:bx]
        sub sp, 2 * REGISTER_WORDS
        mov di, sp
        mov si, [bp + 6]
        call .copy
        pop es
        pop ds
        popa
        cli
        retf
.returned:
        pushf
        pusha
        push ds
        push es
        cld
        push ss
        pop ds
        mov si, sp
        lea bp, [si + 2 * REGISTER_WORDS + 6]
        mov di, [bp + 6]
        call .copy
        mov sp, si
        pop word [di + FLAGS_FIELD - 2 * REGISTER_WORDS]
        pop di
        pop si
        pop bp
        ret

.copy:  push ds
        pop es
        mov cx, REGISTER_WORDS
        rep movsw
        ret
