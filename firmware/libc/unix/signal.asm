; SPDX-License-Identifier: MIT
; Where the kernel enters every signal handler. Its frame holds all the registers: SP points at a far address
; and flags, which lead back to the kernel, and then at the signal's number.

%include "seg286/model.inc"

        extern __deliver_signal
        global __signal_entry

        section .text
        dd 0                    ; The offsets 0 to 2 would mean SIG_DFL, SIG_IGN and SIG_HOLD.
__signal_entry:
        cld
        mov ax, ss
        mov ds, ax
        mov bx, sp
        push word [bx + 6]
        call_function __deliver_signal
        add sp, 2
        iret
