# SPDX-License-Identifier: MIT
# Where each exception begins: its vector and error code. The traces give the clocks of real mode, and the reading of
# the chip's microcode those of protected mode. We assume those of #TS and of a refused gate.

macro exception number
    vector = $number, stop_prefetch, goto fault
endmacro

divide_error:
    exception 0

opcode FF/3 FF/5 reg stops
undefined:
    exception 6

# ESC reaches this a clock sooner than WAIT does.
escape_without_coprocessor:
    idle
no_coprocessor:
    idle 2
    exception 7

# The data channel met the end of its segment. Like an interrupt, this comes between two instructions.
entry overrun
    idle 2
    exception 9

coprocessor_fault:
    exception 16

# The address unit refused an access, or a jump's target.
entry refused
    if idt_refused goto gate_refused
    if not repeating goto .single
    idle 3
.single:
    if not protected goto real_access_refused
    if tss_refused goto tss_refused
    if not push_refused goto .sp_stands
    idle                                        # the chip has moved SP by now, and puts it back
.sp_stands:
    if not stack_refused goto gp_zero
    if new_stack_refused goto .stack_fault      # sel is that stack's selector
    sel = 0
.stack_fault:
    idle 8
ss_selector:
    vector = 12, stop_prefetch, goto selector_fault

real_access_refused:
    idle 6
    error_code = 0
    exception 13

# Over ten bytes long, or running off the end of CS. Unlike the other faults, it keeps a LOCK prefix in force.
bad_instruction:
    stop_prefetch, if protected goto gp_zero
    vector = 13
    error_code = 0
    raise
    if not wide goto .bytes
    goto lockable_frame
# It keeps the instruction's width too: the frame and the vector move as bytes, under the high byte of the last
# word written. One trace shows this (C6, test 1982).
.bytes:
    t0 = ip & 0xFF00
    write.b [ss:sp-2] = flags, lockable
    write.b [ss:sp-4] = cs, lockable
    write.b [ss:sp-6] = ip, lockable
    m0 = read.b [idtr:gate], system, lockable
    m1 = read.b [idtr:gate+2], system
    sp = sp - 6
    flags = flags & ~IF_TF
    cs = m1 | t0, load
    idle
    jump m0 | t0
    end

# A descriptor that fails its checks is still read to the end.
gp_descriptor:
    await m1, goto gp_selector

ts_descriptor:
    await m1
ts_selector:
    vector = 10, stop_prefetch, goto refused_selector

np_selector:
    vector = 11, stop_prefetch, goto absent_selector

entry lock_forbidden
gp_zero:
    sel = 0, stop_prefetch
    idle 2
gp_selector:
    vector = 13, stop_prefetch
refused_selector:
    idle 3
absent_selector:
    idle
selector_fault:
    t0 = sel & ~RPL
protection_fault:
    error_code = t0 | external
    raise, if in_fault goto double_fault
    idle 7
    goto deliver

# In real mode, a vector beyond the table's limit is exception 8.
gate_refused:
    if not protected goto double_fault
gp_gate:
    call gate_error_code
    vector = 13, goto protection_fault

np_gate:
    call gate_error_code
    vector = 11, goto protection_fault

gate_error_code:
    t0 = vector + vector
    t0 = t0 + t0
    t0 = t0 + t0
    t0 = t0 | IN_IDT, return
