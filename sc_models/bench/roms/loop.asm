; SPDX-License-Identifier: MIT
; 64 KiB ROM at F000:0000; 8086 instructions only. One pass = 256 iterations, then a checksum on port E0.
        cpu 8086
        org 0
start:  cli
        cld
        mov ax,0x1000
        mov ds,ax
        mov es,ax
        mov ss,ax
        mov sp,0x1000
        mov ax,0x1234
        xor dx,dx
pass:   xor si,si
        mov di,0x0400
        mov cx,256
next:   mov bx,[si]
        add ax,bx
        xor ax,cx
        rol ax,1
        adc dx,ax
        mov [si],ax
        add [di],dx
        test al,1
        jz .even
        sub dx,byte 7
.even:  push ax
        pop bx
        inc si
        inc si
        add di,byte 2
        loop next
        xchg ax,dx
        out 0xE0,ax
        xchg ax,dx
        jmp pass
        times 0xFFF0-($-$$) db 0x90
        jmp 0xF000:start
        times 0x10000-($-$$) db 0x90
