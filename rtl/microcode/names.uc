# SPDX-License-Identifier: MIT
# Names for bits and offsets, and for the temporaries that outlive one routine. t0 to t3 are anyone's.

# FLAGS
alias CF = 0x0001
alias ZF = 0x0040
alias IF = 0x0200
alias DF = 0x0400
alias NT = 0x4000
alias IF_TF = 0x0300
alias NT_TF = 0x4100

# The machine status word
alias TS = 0x0008
alias TS_MP = 0x000A
alias TS_EM = 0x000C

# A selector, and an error code
alias RPL = 0x0003
alias IN_IDT = 0x0002

# A descriptor's third word, in m2
alias WORD_COUNT = 0x001F
alias BASE_HIGH = 0x00FF
alias ACCESSED = 0x0100
alias TRAP_GATE = 0x0100
alias BUSY = 0x0200
alias ACCESS_BYTE = 0xFF00

# A task state segment
alias TSS_LINK = 0x00
alias TSS_SP0 = 0x02
alias TSS_SS0 = 0x04
alias TSS_IP = 0x0E
alias TSS_FLAGS = 0x10
alias TSS_AX = 0x12
alias TSS_CX = 0x14
alias TSS_DX = 0x16
alias TSS_BX = 0x18
alias TSS_SP = 0x1A
alias TSS_BP = 0x1C
alias TSS_SI = 0x1E
alias TSS_DI = 0x20
alias TSS_ES = 0x22
alias TSS_CS = 0x24
alias TSS_SS = 0x26
alias TSS_DS = 0x28
alias TSS_LDT = 0x2A

# The coprocessor's ports
alias OPCODE_PORT = 0xF8
alias ADDRESS_PORT = 0xFC

# A transfer that changes stacks needs two descriptors at once, and sets the one of CS aside.
alias code_selector = t14
alias code_limit = t13
alias code_base = t12
alias code_rights = t11
alias target_ip = t10
alias new_sp = t9

alias nested = t8           # NT for a CALL or an interrupt, which nest if they switch tasks; else 0
alias flags_kept = t7       # the bits of FLAGS that the old task saves
alias old_task = t6
alias parameters = t5       # a call gate's count of words
alias new_flags = t5
alias gate_rights = t4
