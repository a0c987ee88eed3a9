# SPDX-License-Identifier: MIT
# The flag instructions, HLT, and reset.

opcode F8
    flags = flags & ~CF
    end

opcode F9
    flags = flags | CF
    end

opcode F5
    flags = flags ^ CF
    end

opcode FC
    flags = flags & ~DF
    end

opcode FD
    flags = flags | DF
    end

opcode FA
    flags = flags & ~IF, require io_allowed else gp_zero
    idle
    end

opcode FB shadow_intr
    flags = flags | IF, require io_allowed else gp_zero
    end

opcode 9E
    flags_low = ah
    end

opcode 9F
    ah = flags
    end

# SALC, which Intel does not document
opcode D6 byte
    acc = 0xFF, if cf goto .set
    acc = 0
.set:
    idle
    end

opcode F4 protected stops
    require ring0 else gp_zero
    idle
opcode F4 real stops
    halt [physical:2]
    sleep, end

# The first fetch comes 19 clocks after RESET falls: the 38 CLK cycles reported from Intel's data sheet.
entry reset
    m0 = 0xFFFF                                 # the limit
    m1 = 0
    m2 = 0x9300                                 # writable data at address 0
    es = 0, load_raw
    ss = 0, load_raw
    ds = 0, load_raw
    m2 = 0x93FF                                 # and at FF0000h
    cs = 0xF000, load_raw
    m2 = 0
    gdtr = 0, load_raw
    m0 = 0x03FF
    idtr = 0, load_raw
    ldtr = 0, invalidate
    tr = 0, invalidate
    start_ip = 0xFFF0
    idle 2
entry restart
    jump start_ip
    end
