// SPDX-License-Identifier: MIT
// How the kernel speaks to the user and ends the run, through the host-file device or the serial line.
#pragma once

#include "firmware/kernel/base.hpp"

namespace seg286::kernel {

// A line on standard error. In `text`, the nth %u or %x stands for the nth number.
void say(const char* text, uint16_t first = 0, uint16_t second = 0, uint16_t third = 0);

// Ends the run because the first program cannot be loaded.
[[noreturn]] void refuse_program(const char* cause);
// Ends the run. Where that does not stop the processor, the kernel starts again.
[[noreturn]] void finish(uint8_t status);

}  // namespace seg286::kernel
