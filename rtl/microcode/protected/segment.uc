# SPDX-License-Identifier: MIT
# Loads of DS, ES and SS in protected mode. Nothing changes until every check has passed.

# A null selector reads two words of the GDT's first entry, and ignores them.
check_data_segment:
    read_rights locked .outside
    if null goto .null
    read_limit locked
    read_base locked
    require data_ok else gp_descriptor
    mark_accessed np_selector
    drain
    idle
    return
.null:
    read_limit never
    return
.outside:                                       # we assume that a GDT too short for those reads is no fault
    return, require null else gp_selector

check_stack_segment:
    check_stack gp_selector gp_descriptor
    idle
    return

macro move_register checks
    sel = rm
    idle
    call $checks
    idle
    sreg = sel, load, end
endmacro

macro move_memory checks
    m0 = read [seg:ea]
    sel = m0, call $checks
    idle
    sreg = sel, load, end
endmacro

macro pop_segment checks
    m0 = read [ss:sp]
    idle 4
    sel = m0, call $checks
    sp = sp + 2
    opcode_sreg = sel, load, end
endmacro

macro load_pointer segment
    m3 = read [seg:ea], lockable
    m0 = read [seg:last+2]
    sel = m0, call check_data_segment
    reg = m3, if not null goto .load
    idle 2
.load:
    $segment = sel, load, end
endmacro

opcode 8E/0 8E/3 reg protected
    move_register check_data_segment

opcode 8E/2 reg protected shadow_all
    move_register check_stack_segment

opcode 8E/0 8E/3 mem protected
    move_memory check_data_segment

opcode 8E/2 mem protected shadow_all
    move_memory check_stack_segment

opcode 07 1F protected
    pop_segment check_data_segment

opcode 17 protected shadow_all
    pop_segment check_stack_segment

opcode C4 mem protected
    load_pointer es

opcode C5 mem protected
    load_pointer ds
