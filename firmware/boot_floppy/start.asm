; SPDX-License-Identifier: MIT
; Starts a program that is booted from a disk. It is linked with --rom, which puts this boot sector first and
; the rest straight after it, and tools/studies/floppy/boot_image.hpp makes a disk of that. The program runs
; at 1000:0000 with its data and stack at 2000:0000, from `void boot_main(uint16_t drive)`.

        global _start
        extern boot_main, __seg286_init, __data_load, __data_start, __data_size, __bss_size

CODE_SEGMENT    equ 0x1000
DATA_SEGMENT    equ 0x2000
TRIES           equ 5

        section .text
_start: jmp short load
        nop
        db "seg286  "
        dw 512                          ; the parameter block of a DOS diskette, with no file system
        db 1
sectors_to_load:
        dw 0
        times 8 db 0
sectors_per_track:
        dw 0
heads:  dw 0
        times 0x3E - ($ - $$) db 0      ; some systems write here

load:   cli
        mov ax, DATA_SEGMENT
        mov ss, ax
        xor sp, sp
        sti
        cld
        push 0x07C0
        pop ds
        push CODE_SEGMENT
        pop es
        xor bx, bx
        xor dh, dh
        push dx
        mov cx, 1
        mov si, [sectors_to_load]
.track: mov di, [sectors_per_track]
        cmp di, si
        jbe .read
        mov di, si
.read:  mov bp, TRIES
.again: lea ax, [di + 0x0200]
        int 0x13
        jnc .next
        xor ax, ax
        int 0x13
        dec bp
        jnz .again
        mov si, message
.print: lodsb
        mov ah, 0x0E
        mov bx, 7
        int 0x10
        cmp byte [si], 0
        jne .print
        jmp stop
.next:  imul ax, di, 512
        add bx, ax
        inc dh
        cmp dh, [heads]
        jb .same_cylinder
        xor dh, dh
        inc ch
.same_cylinder:
        sub si, di
        jnz .track
        jmp CODE_SEGMENT:run

run:    push ss
        pop es
        mov si, __data_load
        mov di, __data_start
        mov cx, __data_size
        push cs
        pop ds
        rep movsb
        push ss
        pop ds
        mov cx, __bss_size
        xor al, al
        rep stosb
        call __seg286_init
        call boot_main
stop:   sti
        hlt
        jmp stop

message:
        db "This disk cannot be read.", 13, 10, 0
        times 510 - ($ - $$) db 0
        dw 0xAA55

        section .reset                  ; a ROM must have one
        hlt
