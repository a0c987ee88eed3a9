# SPDX-License-Identifier: MIT
# INT, INTO, BOUND, IRET and the external interrupts, with their delivery in real mode.

# Everything after the push of FLAGS.
macro real_frame lock
    write [ss:sp-4] = cs, $lock
    write [ss:sp-6] = ip, $lock
    m0 = read [idtr:gate], system, $lock
    m1 = read [idtr:gate+2], system
    sp = sp - 6
    flags = flags & ~IF_TF, goto jump_real
endmacro

opcode CE real stops
    if not of goto no_overflow
    vector = 4, goto software_interrupt

opcode CC real stops
    idle
    vector = 3, goto software_interrupt

opcode CD imm8 real stops
    vector = imm
software_interrupt:
    idle
lockable_frame:
    write [ss:sp-2] = flags, lockable
lockable_frame_after_flags:
    real_frame lockable

no_overflow:
    idle
    end

# Flipping the sign bits makes the signed comparisons unsigned ones.
opcode 62 mem
    m0 = read [seg:ea], lockable
    t0 = reg ^ 0x8000
    m1 = read [seg:last+2]
    t1 = m0 ^ 0x8000
    test t0 - t1
    t1 = m1 ^ 0x8000, if carry goto .outside
    test t1 - t0
    idle
    if carry goto .outside
    idle 2
    end
.outside:
    vector = 5, stop_prefetch
    raise
    if protected goto .protected
    idle
    write [ss:sp-2] = flags, lockable           # the traces show an idle clock after this push alone
    idle
    goto lockable_frame_after_flags
.protected:
    idle
    goto protected_delivery

opcode CF real stops
    unblock_nmi
    m3 = read [ss:sp+4], lockable
    m0 = read [ss:sp], lockable
    m1 = read [ss:sp+2]
    flags = m3
    sp = sp + 6, goto jump_real

# The clocks of these three entries follow the reading of the chip's microcode. It agrees with the data sheet on
# INTA: three idle clocks between the two cycles, and LOCK# on both.
entry single_step
    idle
    vector = 1, note_interrupt, goto deliver

entry nmi
    vector = 2, note_interrupt
    if protected goto .protected
    goto real_delivery
.protected:
    goto protected_delivery

entry intr
    m0 = acknowledge [physical:0], locked
    await m0
    m0 = acknowledge [physical:0], locked
    vector = m0, note_interrupt
deliver:
    if protected goto protected_delivery
    idle
real_delivery:
    write [ss:sp-2] = flags
    real_frame never

fault:
    raise, if not in_fault goto deliver
double_fault:
    if in_double_fault goto .shut_down
    error_code = 0
    vector = 8
    raise, goto deliver
.shut_down:
    halt [physical:0]
    shut_down, end
