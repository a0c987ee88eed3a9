# SPDX-License-Identifier: MIT
# The two-operand and one-operand ALU instructions, and the decimal adjustments of AL.

opcode 00 08 10 18 20 28 30 w reg op=add+
    rm = rm op reg, set_flags
    end

opcode 02 0A 12 1A 22 2A 32 w reg op=add+
    reg = reg op rm, set_flags
    end

opcode 04 0C 14 1C 24 2C 34 w imm op=add+
    acc = acc op imm, set_flags
    idle
    end

opcode 80/0-6 w reg imm op=add+
opcode 82/0-6 byte reg imm8 op=add+
opcode 83/0-6 reg imm8s op=add+
    rm = rm op imm, set_flags
    idle
    end

opcode 02 0A 12 1A 22 2A 32 w mem op=add+
    m0 = read.s [seg:ea]
    reg = reg op m0, set_flags
    idle
    end

# The flags are set before the write is checked, so ADC, SBB, RCL and RCR cannot be restarted after a fault on
# a read-only segment. The Programmer's Reference Manual says the same of the chip.
# The write claims the bus while it waits, so a slow read leaves no gap for a prefetch.
opcode 00 08 10 18 20 28 30 w mem op=add+
    m0 = read.s [seg:ea], lockable
    write.s [seg:last] = m0 op reg, set_flags, claims, goto finish_write

opcode 80/0-6 w mem imm op=add+
opcode 82/0-6 byte mem imm8 op=add+
opcode 83/0-6 mem imm8s op=add+
    m0 = read.s [seg:ea], lockable
    write.s [seg:last] = m0 op imm, set_flags, claims, goto finish_write

# CMP and TEST

opcode 38 w reg op=sub
opcode 84 w reg op=and
    _ = rm op reg, set_flags
    end

opcode 3A w reg op=sub
    _ = reg op rm, set_flags
    end

opcode 3C w imm op=sub
opcode A8 w imm op=and
    _ = acc op imm, set_flags
    idle
    end

opcode 80/7 w reg imm op=sub
opcode 82/7 byte reg imm8 op=sub
opcode 83/7 reg imm8s op=sub
opcode F6/0-1 w reg imm op=and
    _ = rm op imm, set_flags
    idle
    end

opcode 38 w mem op=sub
opcode 84 w mem op=and
    m0 = read.s [seg:ea]
    _ = m0 op reg, set_flags
    end

opcode 3A w mem op=sub
    m0 = read.s [seg:ea]
    _ = reg op m0, set_flags
    idle
    end

opcode 80/7 w mem imm op=sub
opcode 82/7 byte mem imm8 op=sub
opcode 83/7 mem imm8s op=sub
opcode F6/0-1 w mem imm op=and
    m0 = read.s [seg:ea]
    _ = m0 op imm, set_flags
    end

# INC, DEC, NEG, NOT, and the shifts by one

opcode 40-47 op=inc
opcode 48-4F op=dec
    reg = op(reg), set_flags
    end

opcode FE/0-1 w reg op=inc+
opcode F6/3 w reg op=neg
opcode D0/0-7 w reg op=rol+
    rm = op(rm), set_flags
    end

opcode FE/0-1 w mem op=inc+
opcode F6/3 w mem op=neg
opcode D0/0-7 w mem op=rol+
    m0 = read.s [seg:ea], lockable
    write.s [seg:last] = op(m0), set_flags, claims, goto finish_write

opcode F6/2 w reg
    rm = not(rm)
    end

opcode F6/2 w mem
    m0 = read.s [seg:ea], lockable
    write.s [seg:last] = not(m0), claims, goto finish_write

# Decimal adjustments

opcode 27 byte op=daa
opcode 2F byte op=das
    acc = op(acc), set_flags
    idle
    end

opcode 37 byte op=aaa
opcode 3F byte op=aas
    ax = op(ax), set_flags
    idle
    end
