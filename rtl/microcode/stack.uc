# SPDX-License-Identifier: MIT
# PUSH, POP, PUSHA, POPA, ENTER and LEAVE. SP moves only after the access has passed its check.

opcode 50-57
    write [ss:sp-2] = reg
finish_push:
    sp = sp - 2
    end

opcode 06 0E 16 1E
    write [ss:sp-2] = opcode_sreg, goto finish_push

opcode 68 imm16
opcode 6A imm8s
    write [ss:sp-2] = imm, goto finish_push

opcode 9C
    write [ss:sp-2] = flags, goto finish_push

opcode FF/6 reg
    write [ss:sp-2] = rm, goto finish_push

opcode FF/6 mem
    m0 = read [seg:ea], lockable
    write [ss:sp-2] = m0, goto finish_push

macro pop_m0
    m0 = read [ss:sp]
    sp = sp + 2
endmacro

opcode 58-5F
    pop_m0
    reg = m0, end

opcode 8F/0 reg
    pop_m0
    rm = m0, end

opcode 07 1F real
opcode 17 real shadow_all
    pop_m0
    opcode_sreg = m0, load, end

opcode 9D
    pop_m0
    flags = m0
    end

# The traces show SP already moved when the destination faults.
opcode 8F/0 mem real
    m0 = read [ss:sp], lockable
    address [seg:ea], sp = sp + 2
    write [seg:last] = m0, goto finish_write

opcode 8F/0 mem protected
    m0 = read [ss:sp], lockable
    address [seg:ea]
    write [seg:last] = m0
    sp = sp + 2
    end

# PUSHA and POPA touch the far end of the frame first.
opcode 60
    write [ss:sp-16] = di, lockable
    write [ss:sp-14] = si, lockable
    write [ss:sp-12] = bp, lockable
    write [ss:sp-10] = sp, lockable
    write [ss:sp-8] = bx, lockable
    write [ss:sp-6] = dx, lockable
    write [ss:sp-4] = cx, lockable
    write [ss:sp-2] = ax
    sp = sp - 16
    end

# AX is loaded once the second read has passed its check, and the others as they arrive.
opcode 61
    m1 = read [ss:sp+14], lockable
    m0 = read [ss:sp], lockable
    m1 = read [ss:sp+2], ax = m1
    m0 = read [ss:sp+4], di = m0, ahead
    m1 = read [ss:sp+6], si = m1, ahead
    m0 = read [ss:sp+8], bp = m0, ahead
    m1 = read [ss:sp+10]
    m0 = read [ss:sp+12], bx = m0, ahead
    dx = m1, ahead
    sp = sp + 16
    cx = m0, end

# ENTER has no traces, and follows the reading of the chip's microcode. t0 is the new frame, t1 the stack top and t2
# the old display.
opcode C8 disp16 imm8
    count = imm & 31, test
    write [ss:sp-2] = bp
    t0 = sp - 2
    t1 = t0, if zero goto .allocate
    t2 = bp, if not more goto .link
.copy:
    m0 = read [ss:t2-2]
    t2 = t2 - 2
    write [ss:t1-2] = forwarded
    t1 = t1 - 2, if more goto .copy
    idle 2
.link:
    write [ss:t1-2] = t0
    t1 = t1 - 2
.allocate:
    t1 = t1 - disp
    idle 3
    check.b [ss:t1]
    sp = t1
    bp = t0, end

opcode C9
    m0 = read [ss:bp]
    sp = bp + 2
    bp = m0, end
