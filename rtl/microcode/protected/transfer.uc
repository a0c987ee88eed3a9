# SPDX-License-Identifier: MIT
# Far JMP and CALL in protected mode, straight to code or through a call gate. The target is sel:m3.

macro direct_target nesting
    sel = imm
    m3 = disp
    nested = $nesting
    idle
    call find_code
endmacro

macro indirect_target nesting
    m3 = read [seg:ea], lockable
    m0 = read [seg:last+2]
    nested = $nesting
endmacro

opcode EA disp16 imm16 protected stops
    direct_target 0
jump_far:
    cs = sel_at_level, load
    jump m3
    end

opcode FF/5 mem protected stops
    indirect_target 0
    sel = m0, call find_code
    goto jump_far

# The target's first word is fetched before the pushes, but CS changes only after them.
opcode 9A disp16 imm16 protected stops
    direct_target NT
call_far:
    t0 = sp - 4
    jump m3
    idle
    write [ss:sp-2] = cs
    write [ss:sp-4] = ip
    cs = sel_at_level, load
    sp = t0
    idle
    end

opcode FF/3 mem protected stops
    indirect_target NT
    idle 3
    sel = m0, call find_code
    goto call_far

macro read_code
    read_descriptor locked not_null gp_selector
endmacro

# Returns only with code that runs at the present level. The bus stays locked from a gate to its target.
find_code:
    read_code
    require direct_ok else .not_code
.accept:
    accept_code
    aim_prefetch, return
.not_code:
    require not segment else gp_descriptor
    drain, if free_tss goto switch_to_tss
    require visible else gp_selector
    parameters = m2 & WORD_COUNT, if not call_gate goto switch_through_gate
    m3 = m0, require present else np_selector
    sel = m1, note_gate
    test nested
    idle
    if not zero goto .call_through_gate
    read_code
    if code_ok goto .accept
    goto gp_descriptor
.call_through_gate:
    read_code
    if code_ok goto .accept

    # A CALL inwards. t1 walks down the new stack, and t2 the old one.
    begin_inner_frame
    count = parameters, test
    t1 = new_sp - 4
    if zero goto .return_address
    t2 = parameters + parameters
    t2 = sp + t2
    idle
.copy:
    m3 = read [ss:t2-2]
    t2 = t2 - 2
    write [new_ss:t1-2] = forwarded, system
    t1 = t1 - 2, if more goto .copy
    drain
    idle
.return_address:
    write [new_ss:t1-2] = cs, system
    write [new_ss:t1-4] = ip, system
    t1 = t1 - 4
    enter_inner_level
    jump target_ip
    end
