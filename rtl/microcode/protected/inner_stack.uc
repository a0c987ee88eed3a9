# SPDX-License-Identifier: MIT
# The change of stacks when a CALL or an interrupt goes to more privileged code, at offset m3.

# Marks that code and sets its descriptor aside, takes its level's stack from the TSS into new_ss and new_sp, and
# pushes SS and SP there. The stack's descriptor stays in m0-m2.
macro begin_inner_frame
    test m0 - m3, require inner else gp_descriptor
    mark_accessed np_selector
    drain, call find_inner_stack
    write [new_ss:new_sp-2] = ss, system
    write [new_ss:new_sp-4] = sp, system
endmacro

find_inner_stack:
    target_ip = m3, require not carry else gp_zero
    level = dpl
    code_selector = sel_at_level
    code_limit = m0
    code_rights = m2
    t0 = level + level
    t0 = t0 + t0
    sel = tr                                    # the error code, if the TSS is too short
    m0 = read [tr:t0+TSS_SP0], system
    m1 = read [tr:t0+TSS_SS0], system
    new_sp = m0
    sel = m1
    check_stack ts_selector ts_descriptor
    new_ss = sel, load_raw
    return

# Once the frame is complete and t1 is its top. The chip keeps no copy of the code's base, and reads it again.
macro enter_inner_level
    ss = sel, load, call load_inner_code
endmacro

load_inner_code:
    sel = code_selector
    m1 = read [table:descriptor+2], system
    m0 = code_limit
    m2 = code_rights
    sp = t1
    cs = sel, load
    return
