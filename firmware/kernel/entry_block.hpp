// SPDX-License-Identifier: MIT
// The 128 bytes of stubs at the entry point of every Xenix 286 program, which exec must patch.
#pragma once

#include "firmware/kernel/base.hpp"

namespace seg286::kernel::entry_block {

inline constexpr uint16_t kBytes = 0x80;
// Where a signal's handler returns to. In the file this is an endless loop.
inline constexpr uint16_t kSignalReturn = 8;

// Leads that return to its gate and, unless the settings keep INT 5, calls to theirs. Bytes that do not look
// like such a block are left alone. `address` is physical.
void patch(uint32_t address);

}  // namespace seg286::kernel::entry_block
