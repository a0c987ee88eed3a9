; SPDX-License-Identifier: MIT
; The two ways into protected mode, for extended_memory.cpp, which prepares their descriptors.

        global move_in_protected_mode, block_move_ended, return_in_protected_mode
        extern leave_handler

DATA_AREA       equ 0x40
RESUME          equ 0x67

%macro protect 1
        mov ax, 1
        lmsw ax
        jmp %1:%%there
%%there:
%endmacro

        section .text
; bool move_in_protected_mode(uint16_t segment, uint16_t gdt, uint16_t words)
; It comes back by way of a reset. With no IDT an exception shuts the processor down, which resets it too.
move_in_protected_mode:
        push bp
        mov bp, sp
        push si
        push di
        push 0                          ; the result
        push DATA_AREA
        pop es
        mov [es:RESUME], sp
        mov [es:RESUME + 2], ss
        mov es, [bp + 4]
        mov si, [bp + 6]
        mov cx, [bp + 8]
        lgdt [es:si + 0x08]
        lidt [cs:.no_table]
        protect 0x20
        mov ax, 0x10
        mov ds, ax
        mov ax, 0x18
        mov es, ax
        xor si, si
        xor di, di
        rep movsw
        inc word [bp - 6]
        mov al, 0xFE                    ; the 8042 pulses RESET
        out 0x64, al
.wait:  hlt
        jmp .wait
.no_table:
        dw 0, 0, 0

block_move_ended:
        push ss
        pop ds
        pop ax
        pop di
        pop si
        pop bp
        ret

; void return_in_protected_mode(Registers& registers, uint16_t segment, uint16_t gdt)
return_in_protected_mode:
        pop ax
        pop bx
        pop es
        pop si
        mov sp, bx
        lgdt [es:si + 0x08]
        lidt [es:si + 0x10]
        protect 0x38
        mov ax, 0x28
        mov ss, ax
        jmp leave_handler
