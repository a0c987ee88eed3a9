# SPDX-License-Identifier: MIT
# LAR, LSL, VERR, VERW and ARPL. A bad selector only clears ZF. No test looks at the present bit, locks the bus or
# marks the descriptor.

macro selector_from_memory routine
    m0 = read [seg:ea]
    sel = m0, goto $routine
endmacro

macro selector_from_register
    sel = rm
    idle 2
endmacro

macro inspect_descriptor passes
    read_rights never outside_table
    flags = flags & ~ZF, if null goto inspected_null
    read_limit never
    require $passes else inspection_failed
    idle 3
endmacro

# The chip finds this by a refused read, and starts afresh at the next instruction. The clocks are our assumption.
outside_table:
    flags = flags & ~ZF
    jump ip
    end

inspection_failed:
    idle 4
    await m0, end

inspected_null:
    idle 4
    await m2, end

opcode 0F:02 mem protected
    selector_from_memory load_rights

opcode 0F:02 reg protected
    selector_from_register
load_rights:
    inspect_descriptor has_rights
    reg = m2 & ACCESS_BYTE, goto set_zf

opcode 0F:03 mem protected
    selector_from_memory load_limit

opcode 0F:03 reg protected
    selector_from_register
load_limit:
    inspect_descriptor has_limit
    reg = m0, goto set_zf

opcode 0F:00/4 mem protected
    selector_from_memory verify_read

opcode 0F:00/4 reg protected
    selector_from_register
verify_read:
    inspect_descriptor data_ok
    goto set_zf

opcode 0F:00/5 mem protected
    selector_from_memory verify_write

opcode 0F:00/5 reg protected
    selector_from_register
verify_write:
    inspect_descriptor writable
    idle
set_zf:
    flags = flags | ZF
    end

# With the wanted RPL in t1, leaves the selector of m0 without its own in t0.
macro compare_rpl
    t0 = m0 & RPL
    test t0 - t1
    t0 = m0 - t0, if not carry goto rpl_suffices
endmacro

opcode 63 mem protected
    t1 = reg & RPL
    m0 = read [seg:ea], lockable
    compare_rpl
    write [seg:last] = t0 | t1, goto set_zf

opcode 63 reg protected
    t1 = reg & RPL
    m0 = rm
    idle 2
    compare_rpl
    rm = t0 | t1, goto set_zf

rpl_suffices:
    idle 3
    flags = flags & ~ZF
    end
