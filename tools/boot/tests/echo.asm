; SPDX-License-Identifier: MIT
; A BIOS for the tests of `seg286 boot`. It shows "ready", and then each key's scan code in hexadecimal, sleeping
; in between. Some keys do more.
        cpu 286
KEY_QUIT    equ 0x10                    ; q: exit with 9
KEY_WRITE   equ 0x11                    ; w: fill the disk's second sector with "w"
KEY_RESET   equ 0x13                    ; r: shut down
KEY_SERIAL  equ 0x1F                    ; s: send "s"
KEY_FLOPPY  equ 0x21                    ; f: show the floppy's first byte
KEY_HALT    equ 0x23                    ; h: halt for good
KEY_DIVIDE  equ 0x20                    ; d: an 80287 error, whose handler shows "13"
place       equ 0x500                   ; on the screen

%macro put 2-*                          ; port, values
        mov dx, %1
  %rep %0 - 1
    %rotate 1
        mov al, %1
        out dx, al
  %endrep
%endmacro

start:  xor ax, ax
        mov ds, ax
        mov ss, ax
        mov sp, 0x7000
        mov ax, 0xB800
        mov es, ax
        mov word [0x09 * 4], on_key
        mov [0x09 * 4 + 2], cs
        mov word [0x75 * 4], on_error
        mov [0x75 * 4 + 2], cs
        put 0x20, 0x11
        put 0x21, 0x08, 0x04, 0x01, 0xF9
        put 0xA0, 0x11
        put 0xA1, 0x70, 0x02, 0x01, 0xDF
        put 0x43, 0x54
        put 0x41, 18
        put 0x64, 0x60
        put 0x60, 0x45
%assign n 0
%rep 5
  %assign n n + 1
  %substr letter "ready" n
        mov al, letter
        call show
%endrep
sleep:  cli
        xor bl, bl
        sti
        hlt
        cmp bl, KEY_DIVIDE
        jne sleep
        mov word [0x600], 0x037B
        fninit
        fldcw [0x600]
        fld1
        fldz
        fdivp st1
        fwait
        jmp sleep

on_error:
        put 0xF0, 0
        fnclex
        mov al, 0x13
        call show_hex
        put 0xA0, 0x20
        put 0x20, 0x20
        iret

on_key: in al, 0x60
        mov bl, al
        test al, al
        js .done
        call show_hex
        cmp bl, KEY_QUIT
        jne .not_quit
        put 0xF4, 9
.not_quit:
        cmp bl, KEY_HALT
        jne .not_halt
        hlt
.not_halt:
        cmp bl, KEY_RESET
        jne .not_reset
        lidt [0x700]
        int3
.not_reset:
        cmp bl, KEY_SERIAL
        jne .not_serial
        put 0x3F8, 's'
.not_serial:
        cmp bl, KEY_FLOPPY
        jne .not_floppy
        call read_floppy
.not_floppy:
        cmp bl, KEY_WRITE
        jne .done
        put 0x1F3, 2
        put 0x1F6, 0xA0
        put 0x1F7, 0x30
        mov dx, 0x1F0
        mov ax, 'ww'
        mov cx, 256
.word:  out dx, ax
        loop .word
.done:  put 0x20, 0x20
        iret

read_floppy:
        put 0xD6, 0xC0
        put 0xD4, 0
        put 0x0B, 0x46
        put 0x04, 0x00, 0x08
        put 0x05, 0, 0
        put 0x0A, 2
        put 0x3F2, 0x18, 0x1C
        put 0x3F5, 0x46, 0, 0, 0, 1, 2, 15, 0x1B, 0xFF
        dec dx
.busy:  in al, dx
        test al, al
        jns .busy
        mov al, [0x800]
        jmp show

show_hex:
        push ax
        mov al, ' '
        call show
        pop ax
        aam 16
        push ax
        mov al, ah
        call .digit
        pop ax
.digit: cmp al, 10
        sbb al, 0x69
        das
show:   mov di, [place]
        mov ah, 7
        stosw
        mov [place], di
        ret

        times 0xFFF0 - ($ - $$) db 0xF4
        jmp 0xF000:start
        times 0x10000 - ($ - $$) db 0xF4
