# SPDX-License-Identifier: MIT
# Delivery through the IDT in protected mode: interrupt gates, trap gates and task gates. The handler is sel:m3.

opcode CE protected stops
    if not of goto no_overflow
    vector = 4, goto protected_delivery

opcode CC protected stops
    vector = 3, goto read_gate

opcode CD imm8 protected stops
    vector = imm
protected_delivery:
    idle
read_gate:
    nested = NT
    t1 = sp - 6
    idle 3
    # The lock of an interrupt acknowledge lasts until the third read.
    m2 = read [idtr:gate+4], system, held, note_fetch
    m3 = read [idtr:gate], system, held
    sel = read [idtr:gate+2], system, after_data
    gate_rights = m2, if not handler_gate goto .task_gate
    require gate_open else gp_gate
    note_gate, require present else np_gate
    test gate_rights & TRAP_GATE
    idle
    if zero goto .handler
    idle
.handler:
    read_code
    require code_ok else .inward
    accept_code
    aim_prefetch
    idle
    # The handler's first word is fetched before the pushes, but CS changes only after them.
    jump m3
    idle
    write [ss:sp-2] = flags
    write [ss:sp-4] = cs
    write [ss:t1] = ip
    if not has_error_code goto .enter
    write [ss:t1-2] = error_code
    t1 = t1 - 2
.enter:
    cs = sel_at_level, load
    sp = t1
.clear_flags:
    flags_all = flags & ~NT_TF
    test gate_rights & TRAP_GATE
    if not zero goto finish
    flags_all = flags & ~IF
    end

.inward:
    begin_inner_frame
    t1 = new_sp - 10
    idle 2
    write [new_ss:new_sp-6] = flags, system
    write [new_ss:new_sp-8] = cs, system
    write [new_ss:t1] = ip, system
    if not has_error_code goto .enter_inward
    write [new_ss:t1-2] = error_code, system
    t1 = t1 - 2
.enter_inward:
    enter_inner_level
    jump target_ip, goto .clear_flags

.task_gate:
    require task_gate else gp_gate
    require gate_open else gp_gate
    require present else np_gate
    goto switch_to_selector
