# SPDX-License-Identifier: MIT
# Where each exception begins: its vector and error code.

macro exception number
    vector = $number, stop_prefetch, goto fault
endmacro

# The selector under test is the error code.
macro selector_exception number
    t0 = sel & 0xFFFC
    error_code = t0 | external
    exception $number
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

# The address unit refused an access, or a jump's target. The traces give the clocks of real mode: 17 from the
# Ts that the access would have had to the first push, and 20 under REP. We assume them for protected mode.
entry refused
    if idt_refused goto gate_refused
    if not repeating goto .single
    idle 3
.single:
    idle 4
    if tss_refused goto tss_refused
    if not protected goto .real
    if not stack_refused goto gp_zero
    error_code = 0
    exception 12
.real:
    goto gp_zero

# Over ten bytes long, or running off the end of CS. Unlike the other faults, it keeps a LOCK prefix in force.
bad_instruction:
    stop_prefetch, if protected goto gp_zero
    vector = 13
    error_code = 0
    raise
    idle
    goto lockable_frame

entry lock_forbidden
gp_zero:
    error_code = 0
    exception 13

gp_selector:
    selector_exception 13

ss_selector:
    selector_exception 12

np_selector:
    selector_exception 11

tss_refused:
    sel = tr
ts_selector:
    selector_exception 10

# In real mode, a vector beyond the table's limit is exception 8.
gate_refused:
    if not protected goto double_fault
gp_gate:
    call gate_error_code
    exception 13

np_gate:
    call gate_error_code
    exception 11

gate_error_code:
    t0 = vector + vector
    t0 = t0 + t0
    t0 = t0 + t0
    t0 = t0 | 2
    error_code = t0 | external, return
