// SPDX-License-Identifier: MIT
// Reaches the memory of the running program. Every address is held against its descriptor first, so a bad
// one gives EFAULT and never a fault in ring 0.
#pragma once

#include "firmware/kernel/base.hpp"

namespace seg286::kernel::user {

// A near pointer has been given the near selector, so only its offset tells.
inline bool is_null(Address pointer, bool far) {
  return pointer.offset == 0 && (!far || pointer.selector == 0);
}

bool may_read(Address address, uint16_t bytes);
bool may_write(Address address, uint16_t bytes);

Error read(void* to, Address from, uint16_t bytes);
Error write(Address to, const void* from, uint16_t bytes);

// Counts a string's bytes with its NUL. Gives `too_long` if they are more than `most`.
Error measure(Address string, uint16_t most, Error too_long, uint16_t& bytes);
Error measure_path(Address path, uint16_t& bytes);

}  // namespace seg286::kernel::user
