# SPDX-License-Identifier: MIT
# Far RET and IRET in protected mode. The target is sel:m3, and t0 points above the frame. The target's first word
# is fetched before the rest of the frame is read, but CS changes only when nothing more can fault.

macro read_target
    m3 = read [ss:sp]
    m0 = read [ss:sp+2]
endmacro

check_return_code:
    read_rights locked gp_selector
    level = sel, require return_selector else gp_selector
    read_limit locked
    read_base locked
    require code_ok else gp_descriptor
    accept_code
    aim_prefetch, return

opcode CB protected stops
opcode CA imm16 protected stops
    read_target
    t0 = sp + imm
    t0 = t0 + 4
    new_flags = flags
    sel = m0, call check_return_code
    code_limit = m0
    jump m3, if outward goto .outward
    cs = sel, load
    sp = t0, end
.outward:
    code_selector = sel
    code_base = m1, goto return_outward

opcode CF protected stops
    unblock_nmi, if nt goto return_to_task
    t0 = sp + 6
    idle
    read_target
    sel = m0, call check_return_code
    code_limit = m0
    jump m3
    code_selector = sel
    m3 = read [ss:sp+4]
    code_base = m1
    new_flags = m3, if outward goto return_outward
    flags = new_flags
    cs = sel, load
    sp = t0, end

return_outward:
    m3 = read [ss:t0]
    code_rights = m2
    m0 = read [ss:t0+2]
    new_sp = m3 + imm
    sel = m0
    check_stack gp_selector gp_descriptor
    flags = new_flags                           # with the privilege of the level that is left
    ss = sel, load
    sp = new_sp
    m0 = code_limit
    m1 = code_base
    m2 = code_rights
    sel = code_selector
    cs = sel, load
    # DS and ES are judged by the rights that they last held, even if they are null by now.
    sel = 0
    idle 4
    using ds, if cache_visible goto .ds_stays
    ds = sel, load
.ds_stays:
    using es, if cache_visible goto finish
    es = sel, load
    end
