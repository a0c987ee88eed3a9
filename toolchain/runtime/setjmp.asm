; SPDX-License-Identifier: MIT
; setjmp and longjmp. A jmp_buf holds SP, BP, SI, DI and the return address.

%include "seg286/model.inc"

global setjmp, longjmp

section .text.setjmp align=2

setjmp: mov cx, sp
        mov bx, sp
        mov ax, [bx]
        mov dx, [bx+2]
        load_pointer bx, [bx+RETURN_BYTES]
        mov [POINTED bx], cx
        mov [POINTED bx+2], bp
        mov [POINTED bx+4], si
        mov [POINTED bx+6], di
        mov [POINTED bx+8], ax
%if RETURN_BYTES == 4
        mov [POINTED bx+10], dx
%endif
        xor ax, ax
        return

longjmp:
        mov bx, sp
        mov ax, [bx+RETURN_BYTES+POINTER_BYTES]
        load_pointer bx, [bx+RETURN_BYTES]
        cmp ax, 1               ; a result of 0 becomes 1
        adc ax, 0
        mov cx, [POINTED bx]
        add cx, RETURN_BYTES
        mov bp, [POINTED bx+2]
        mov si, [POINTED bx+4]
        mov di, [POINTED bx+6]
        mov sp, cx
%if RETURN_BYTES == 4
        jmp far [POINTED bx+8]
%else
        jmp [bx+8]
%endif
