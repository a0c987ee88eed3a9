; SPDX-License-Identifier: MIT
; The kernel's own 80287 instructions. All need EM and TS clear.

        global x87_probe, x87_reset, x87_begin, x87_save, x87_restore, x87_finish, x87_take_status

        section .text
; uint16_t x87_probe(): resets the chip and gives its status word, which is not 0 where there is no chip.
x87_probe:
        fninit
        push -1
        mov bx, sp
        fnstsw [bx]
        pop ax
        ret

; void x87_reset(): abandons whatever the chip does or has to report.
x87_reset:
        fninit
        ret

; void x87_begin(uint16_t control): an empty stack, in protected mode.
x87_begin:
        mov bx, sp
        fninit
        fsetpm
        fldcw [bx + 2]
        jmp x87_finish

; void x87_save(void* state)
x87_save:
        mov bx, sp
        mov bx, [bx + 2]
        fnsave [bx]
        jmp x87_finish

; void x87_restore(const void* state)
x87_restore:
        mov bx, sp
        mov bx, [bx + 2]
        fninit
        frstor [bx]
; void x87_finish(): returns once the chip has done with memory. An error stays for the program to meet.
x87_finish:
        wait
        ret

; uint16_t x87_take_status(): gives the status word and clears its exceptions.
x87_take_status:
        fnstsw ax
        fnclex
        ret
