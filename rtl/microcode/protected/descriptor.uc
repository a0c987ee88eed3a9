# SPDX-License-Identifier: MIT
# How a descriptor is read and marked. Order, locks and clocks, here and in the rest of this folder, follow a
# reading of the 80C286's microcode; no public trace shows them.
#
# The words at 4, 0 and 2 fill m2, m0 and m1, and the fourth is never read. Only the words that are read need be
# inside the table. A segment that passes its checks has the word at 4 written back, marked as accessed.

macro read_rights lock outside
    m2 = read [table:rights], system, $lock, note_fetch, require in_table else $outside
endmacro

macro read_limit lock
    m0 = read [table:descriptor], system, $lock
endmacro

macro read_base lock
    m1 = read [table:descriptor+2], system, $lock, after_data
endmacro

# A selector that is not `usable` is refused on sight, after one read. Two steps fit in before the mark.
macro read_descriptor lock usable refused
    read_rights $lock $refused
    require $usable else $refused
    read_limit $lock
    read_base $lock
endmacro

macro mark_accessed absent
    write [table:rights] = m2 | ACCESSED, system, note_accessed, require present else $absent
endmacro

macro mark_busy
    write [table:rights] = m2 | BUSY, system, require present else np_selector
endmacro

# Reads, checks and marks a stack segment for `level`.
macro check_stack selector_fault descriptor_fault
    read_descriptor locked stack_selector $selector_fault
    require stack_ok else $descriptor_fault
    mark_accessed ss_selector
    drain
endmacro

# Marks the code segment, and checks that the offset in m3 is inside it.
macro accept_code
    test m0 - m3
    mark_accessed np_selector
    drain
    require not carry else gp_zero
endmacro
