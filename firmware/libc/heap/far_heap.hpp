// SPDX-License-Identifier: MIT
// The heap of far_malloc, and with large data of malloc too. Blocks are 32-bit addresses, 0 for none.
#pragma once

#include <stddef.h>
#include <stdint.h>
#include <sys/brk.h>

#include "firmware/libc/internal.hpp"

namespace libc {

// BR_ARGSEG, as Heap wants it.
inline long move_break_of(uint16_t selector, long increment) {
  const long result = call_long<kBrkctl>(BR_ARGSEG, increment, FAR_ADDRESS(selector, 0));
  return FAR_SELECTOR(result) == selector ? long{FAR_OFFSET(result)} : -1;
}

uint32_t far_allocate(size_t bytes);
uint32_t far_reallocate(uint32_t block, size_t bytes);
void far_release(uint32_t block);

}  // namespace libc
