; SPDX-License-Identifier: MIT
; Where the processor starts. A 286 leaves protected mode only by a reset, so the shutdown code in the CMOS
; says whether to start afresh or to go back to a program. Those ways back must not disturb its memory.

        global _start, restart, start_boot_sector
        extern power_on, reset_interrupt_controllers, bootstrap, block_move_ended

DATA_AREA       equ 0x40
RESUME          equ 0x67                ; a far address in the data area
BOOT_SECTOR     equ 0x7C00
SMALL_STACK     equ 0x400               ; the last 64 vectors
SYSTEM_FLAG     equ 0x04                ; of the 8042's status: clear only after power-on
SHUTDOWN_CODE   equ 0x8F                ; the CMOS index, with NMI masked

%macro use_stack 1
        xor ax, ax
        mov ds, ax
        mov ss, ax
        mov sp, %1
%endmacro

        section .text
_start: cli
        cld
        mov al, SHUTDOWN_CODE
        out 0x70, al
        in al, 0x71
        mov bl, al
        mov al, SHUTDOWN_CODE
        out 0x70, al
        xor al, al
        out 0x71, al
        in al, 0x64
        test al, SYSTEM_FLAG
        jz restart
        sub bl, 4
        cmp bl, 0x0C - 4
        ja restart
        xor bh, bh
        add bx, bx
        mov ax, DATA_AREA
        mov es, ax
        jmp [cs:.codes + bx]
.codes: dw .boot, .jump_after_eoi, restart, restart, restart, .block_move, .jump, .iret, .retf

.boot:  use_stack SMALL_STACK
        call reset_interrupt_controllers
        int 0x19
.jump_after_eoi:
        use_stack SMALL_STACK
        call reset_interrupt_controllers
        in al, 0x60
.jump:  use_stack SMALL_STACK
        mov ax, DATA_AREA
        mov ds, ax
        jmp far [RESUME]
.block_move:
        mov ss, [es:RESUME + 2]
        mov sp, [es:RESUME]
        jmp block_move_ended
.iret:  mov ss, [es:RESUME + 2]
        mov sp, [es:RESUME]
        iret
.retf:  mov ss, [es:RESUME + 2]
        mov sp, [es:RESUME]
        retf

restart:
        cli
        use_stack BOOT_SECTOR
        call power_on
        int 0x19

; The caller's stack may be where the boot sector goes.
bootstrap_entry:
        use_stack SMALL_STACK
        cld
        jmp bootstrap

; void start_boot_sector(uint16_t drive)
start_boot_sector:
        pop dx
        pop dx
        use_stack SMALL_STACK
        mov es, ax
        mov bx, BOOT_SECTOR
        jmp 0:BOOT_SECTOR

        section .fixed.E000
        db "seg286 BIOS", 0

        section .fixed.E05B
reset_entry:
        jmp _start

        section .fixed.E6F2
        global int_19
int_19: jmp bootstrap_entry

        section .reset
        jmp 0xF000:reset_entry
        db "01/01/90", 0                ; programs take the services of late 1985 from a date after it
        db 0xFC                         ; the model: an AT
        db 0
