# SPDX-License-Identifier: MIT
# Task switches. The state goes out and comes in from the top of the TSS down, so a TSS that is too short refuses
# the first access.

# The four ways in. JMP and CALL come with a descriptor in m0-m2, a free TSS or what may be a task gate.

switch_to_tss:
    require visible else gp_selector
    await m1
    require not local else gp_selector
    flags_kept = 0xFFFF
    idle 4
    goto switch_task

switch_through_gate:
    require task_gate else gp_selector
    sel = m1, require present else np_selector
    idle 2
switch_to_selector:
    read_descriptor locked global gp_selector
    require free_tss else gp_descriptor
    flags_kept = 0xFFFF
    drain
switch_task:
    mark_busy
    old_task = tr, call save_task
    test nested
    m2 = m2 | BUSY
    tr = sel, load
    idle
    if not zero goto .link
    goto load_task
.link:
    write [tr:TSS_LINK] = old_task, system, goto load_task

# IRET saves the old task before it looks at the link.
return_to_task:
    sel = tr                                    # the error code, if the old TSS is too short
    flags_kept = ~NT
    old_task = tr, call save_task
    nested = 0, test, end_switch
    m0 = read [tr:TSS_LINK], system
    sel = m0
    read_descriptor never global ts_selector
    require busy_tss else ts_descriptor
    require present else np_selector
    tr = sel, load
    begin_switch
    goto load_task

macro save register offset
    write [tr:$offset] = $register, system
endmacro

# The switch that reports a TSS as too short saves nothing.
save_task:
    write [tr:TSS_DS] = ds, system, begin_switch, require not half_switched else .saved
    save ss TSS_SS
    save cs TSS_CS
    save es TSS_ES
    save di TSS_DI
    save si TSS_SI
    save bp TSS_BP
    save sp TSS_SP
    save bx TSS_BX
    save dx TSS_DX
    save cx TSS_CX
    save ax TSS_AX
    write [tr:TSS_FLAGS] = flags & flags_kept, system
    write [tr:TSS_IP] = ip, system, return
.saved:
    return

# A TSS was too short. After a switch, TR keeps the old selector, though it may address the new TSS.
tss_refused:
    tr = old_task, require half_switched else ts_selector
    goto ts_selector

# Reads one word while it stores the word read two steps before, which came through the same buffer.
macro restore register buffer next
    $register = $buffer, $buffer = read [tr:$next], system
endmacro

macro restore_selector register buffer next
    $register = $buffer, invalidate, $buffer = read [tr:$next], system
endmacro

# Zero is set if the old task is left for good.
load_task:
    m0 = read [tr:TSS_LDT], system
    m1 = read [tr:TSS_DS], system, note_task_switch
    # From here on, a fault belongs to the new task.
    end_switch
    restore_selector ldtr m0 TSS_SS
    restore_selector ds m1 TSS_CS
    restore_selector ss m0 TSS_ES
    restore_selector cs m1 TSS_DI
    cpl = cs
    restore_selector es m0 TSS_SI
    level = cs
    restore di m1 TSS_BP
    restore si m0 TSS_SP
    restore bp m1 TSS_BX
    restore sp m0 TSS_DX
    restore bx m1 TSS_CX
    restore dx m0 TSS_AX
    restore cx m1 TSS_FLAGS
    ax = m0
    m0 = read [tr:TSS_IP], system
    sel = old_task
    flags_all = m1 | nested
    msw = msw | TS, if zero goto .leave_old
    goto check_task
.leave_old:
    m2 = read [gdtr:rights], system
    start_ip = m0, ahead
    write [gdtr:rights] = m2 & ~BUSY, system

# The LDT comes first, for the other four may lie in it.
check_task:
    start_ip = m0
    sel = ldtr
    idle 13
    read_rights never ts_selector
    require not local else ts_selector
    m0 = read [table:descriptor], system, if null goto .no_ldt
    read_base never
    require ldt else ts_descriptor
    require present else ts_descriptor
    await m1
.no_ldt:
    ldtr = sel, load

    sel = ss
    idle 2
    check_stack ts_selector ts_descriptor
    ss = sel, load

    sel = cs
    idle 3
    read_descriptor locked not_null ts_selector
    require code_ok else ts_descriptor
    mark_accessed np_selector
    drain
    cs = sel, load

    idle 3
    sel = ds, call check_task_data
    ds = sel, load
    idle
    sel = es, call check_task_data
    es = sel, load
    idle

    jump start_ip
    if not has_error_code goto finish
    write [ss:sp-2] = error_code
    sp = sp - 2, end

check_task_data:
    read_rights locked ts_selector
    if null goto .null
    read_limit locked
    read_base locked
    require data_ok else ts_descriptor
    mark_accessed np_selector
    drain
    idle
    return
.null:
    read_limit never
    await m0, return
