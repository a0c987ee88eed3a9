; SPDX-License-Identifier: MIT
; Copies and zeroes physical memory through the kernel's two windows, once tables.cpp has aimed them.

%include "firmware/kernel/selectors.inc"

        global copy_window, zero_window

        section .text
; void copy_window(uint16_t bytes): from the start of the source to that of the target.
copy_window:
        mov bx, sp
        mov cx, [bx + 2]
        mov bx, si
        mov dx, di
        mov ax, TARGET_WINDOW
        mov es, ax
        mov al, SOURCE_WINDOW
        mov ds, ax
        xor si, si
        xor di, di
        shr cx, 1
        rep movsw
        rcl cx, 1
        rep movsb
        mov al, KERNEL_DATA
        mov ds, ax
        mov si, bx
        mov di, dx
        ret

; void zero_window(uint16_t first, uint16_t last): those offsets of the target and all between. `last` is odd.
zero_window:
        mov bx, sp
        mov dx, di
        mov ax, TARGET_WINDOW
        mov es, ax
        xor ax, ax
        mov di, [bx + 2]
        mov cx, [bx + 4]
        mov [es:di], al                 ; words at odd addresses would take two bus cycles each
        sub cx, di
        shr cx, 1
        adc cx, ax
        inc di
        and di, ~1
        rep stosw
        mov di, dx
        ret
