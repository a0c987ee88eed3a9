// SPDX-License-Identifier: MIT
// Shares the 80287 among the processes. It holds the state of one, its owner; any other meets exception 7 at
// its next floating-point instruction, and only then are the states exchanged.
#pragma once

#include "firmware/kernel/process.hpp"

namespace seg286::kernel::coprocessor {

inline Process* owner;

// Looks for the chip. Without one, every floating-point instruction raises exception 7.
void detect();
bool present();

// Lets the owner's last instruction finish, so that the kernel may read or move its memory.
void finish();
// Sets TS unless the current process is the owner.
void follow_current();
// Exception 7: makes the current process the owner.
void claim();
// Puts the current process's state in its record, for fork to copy.
void release();
// The current process ends, or starts another program.
void forget();
// Exception 9: the chip waits for an operand that will never come, and must be reset.
void recover_from_overrun();
// Exception 16: keeps the status word for INT FBh, and lets the program go on.
void note_error();
// Rewrites the INT F0h to FAh that has just been executed to the instruction that it stands for, and goes
// back to it. False if that instruction is cut off by the end of the text.
bool rewrite_instruction(uint16_t vector);

}  // namespace seg286::kernel::coprocessor
