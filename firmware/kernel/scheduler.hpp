// SPDX-License-Identifier: MIT
// Decides which process runs. There is one kernel stack: a call that must wait gives up, and is made again
// from its saved registers when the process wakes. No process loses the processor in the middle of a call.
#pragma once

#include "firmware/kernel/process.hpp"

namespace seg286::kernel {

// Something has happened after which the kernel cannot just return to the current process.
inline bool needs_attention;

// Switches processes, finishes calls and delivers signals until user_frame can return to ring 3, and then
// sets the timer.
void resume();
// Acts on whatever the timer or the host has to report.
void take_interrupts();

// Puts the current process to sleep, and gives the error with which its call must end.
Error wait_for(State event);
// Makes all who wait for `event` ready. Says whether there were any.
bool wake(State event);
bool others_ready();
// The earliest alarm or end of a nap, or clock::kNever.
uint32_t next_deadline();

}  // namespace seg286::kernel
