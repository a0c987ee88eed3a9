; SPDX-License-Identifier: MIT
; Division of numbers wider than DIV takes, for generated code. These routines destroy AX, BX, CX and DX, and
; keep ES. A zero divisor raises the divide error, as DIV does.

%include "seg286/model.inc"

global __seg286_divide_unsigned32, __seg286_divide_signed32, __seg286_divide_wide

%macro negate_pair 2            ; high, low
        neg %1
        neg %2
        sbb %1, 0
%endmacro

section .text.divide_unsigned32 align=2

; DX:AX / CX:BX. Quotient in DX:AX, remainder in CX:BX.
__seg286_divide_unsigned32:
        test cx, cx
        jnz .long_divisor
        xchg ax, cx             ; two steps of long division, the high word first
        xchg ax, dx
        div bx
        xchg ax, cx
        div bx
        mov bx, dx
        mov dx, cx
        xor cx, cx
        return

; The quotient has 16 bits. Dividing the leading bits of the two numbers gives it, or one more.
.long_divisor:
        push si
        push di
        push dx
        push ax
        mov si, bx
        mov di, cx
.shorten:
        shr dx, 1
        rcr ax, 1
        shr cx, 1
        rcr bx, 1
        test cx, cx
        jnz .shorten
        div bx
        pop bx
        pop cx
        sub ax, 1               ; now it is right or one less, and the product cannot overflow
        adc ax, 0
        push ax
        mul di
        sub cx, ax
        pop ax
        push ax
        mul si
        sub bx, ax
        sbb cx, dx
        pop ax
        sub bx, si
        sbb cx, di
        jae .was_less
        add bx, si
        adc cx, di
        dec ax
.was_less:
        inc ax
        xor dx, dx
        pop di
        pop si
        return

section .text.divide_signed32 align=2

; The same with signs. The quotient is rounded toward zero, and the remainder has the sign of the dividend.
__seg286_divide_signed32:
        push si
        push dx
        mov si, dx
        xor si, cx
        test dx, dx
        jns .divisor
        negate_pair dx, ax
.divisor:
        test cx, cx
        jns .divide
        negate_pair cx, bx
.divide:
        call_function __seg286_divide_unsigned32
        test si, si
        jns .remainder
        negate_pair dx, ax
.remainder:
        pop si
        test si, si
        jns .done
        negate_pair cx, bx
.done:
        pop si
        return

section .text.divide_wide align=2

; Unsigned numbers of CX words, one bit a step. BX points at three of them: the dividend, which becomes the
; quotient; room for the remainder; and the divisor.
__seg286_divide_wide:
        push si
        push di
        push bp
        mov bp, cx
        add bp, bp              ; BP: bytes in a number
        mov dx, cx
        shl dx, 4               ; DX: steps
        mov di, bx
        add di, bp              ; DI: the remainder
        mov si, di
        xor ax, ax
.clear:
        mov word [si], 0
        or ax, [bp+si]
        inc si
        inc si
        loop .clear
        test ax, ax
        jnz .step
        div ax
.step:
        mov si, bx              ; the next bit of the dividend moves into the remainder
        mov cx, bp
        clc
.shift:
        rcl word [si], 1
        inc si
        inc si
        loop .shift
.compare:                       ; from the highest word down
        dec si
        dec si
        mov ax, [bp+si]
        cmp [si], ax
        jb .next
        ja .subtract
        cmp si, di
        jne .compare
.subtract:
        inc byte [bx]
        mov si, di
        mov cx, bp
        shr cx, 1               ; also clears the carry
.borrow:
        mov ax, [bp+si]
        sbb [si], ax
        inc si
        inc si
        loop .borrow
.next:
        dec dx
        jnz .step
        pop bp
        pop di
        pop si
        return
