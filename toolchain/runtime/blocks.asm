; SPDX-License-Identifier: MIT
; Block moves and fills: memmove for generated code, and the far operations of <seg286/machine.h>.

%include "seg286/model.inc"

global __seg286_move, __seg286_far_copy, __seg286_far_move, __seg286_far_fill

section .text.move_block align=2

; CX bytes from DS:SI to ES:DI, downward if DI is the higher offset.
move_either_way:
        cmp di, si
        jbe move_upward
        add si, cx
        add di, cx
        dec si
        dec di
        std
        shr cx, 1
        jnc .words
        movsb
.words:
        dec si
        dec di
        rep movsw
        cld
        ret

move_upward:
        shr cx, 1
        rep movsw
        jnc .done
        movsb
.done:
        ret

section .text.move align=2

; CX bytes from DX to AX, in the data segment. Keeps BX.
__seg286_move:
        push si
        push di
        mov di, ax
        mov si, dx
        push ds
        pop es
        call move_either_way
        pop di
        pop si
        return

section .text.far_copy align=2

; (to selector, to offset, from selector, from offset, bytes)
__seg286_far_move:
        mov ax, move_either_way
        jmp far_transfer
__seg286_far_copy:
        mov ax, move_upward
far_transfer:
        push bp
        mov bp, sp
        push si
        push di
        push ds
        mov es, [bp+ARGUMENTS]
        mov di, [bp+ARGUMENTS+2]
        mov ds, [bp+ARGUMENTS+4]
        mov si, [bp+ARGUMENTS+6]
        mov cx, [bp+ARGUMENTS+8]
        call ax
        pop ds
        pop di
        pop si
        pop bp
        return

section .text.far_fill align=2

; (selector, offset, value, bytes)
__seg286_far_fill:
        mov bx, sp
        mov dx, di
        mov es, [bx+RETURN_BYTES]
        mov di, [bx+RETURN_BYTES+2]
        mov al, [bx+RETURN_BYTES+4]
        mov ah, al
        mov cx, [bx+RETURN_BYTES+6]
        shr cx, 1
        rep stosw
        jnc .done
        stosb
.done:
        mov di, dx
        return
