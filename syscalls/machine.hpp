// SPDX-License-Identifier: MIT
// All that the memory calls need from the machine: descriptor tables and physical memory. The kernel
// defines these functions with real descriptors, and the unit tests with an array.
#pragma once

#include "syscalls/abi.hpp"

namespace seg286::sys {

struct Descriptor {
  uint16_t limit;
  uint16_t base_low;
  uint8_t base_high;
  uint8_t access;
  uint16_t tag;  // The 286 ignores this word.

  static constexpr Descriptor make(uint32_t base, uint16_t limit, uint8_t access, uint16_t tag = 0) {
    return {limit, static_cast<uint16_t>(base), static_cast<uint8_t>(base >> 16U), access, tag};
  }

  // For a segment that begins on a page, in word arithmetic.
  static constexpr Descriptor at_page(uint16_t page, uint16_t limit, uint8_t access, uint16_t tag = 0) {
    return {limit, static_cast<uint16_t>(page << 9U), static_cast<uint8_t>(page >> 7U), access, tag};
  }
  [[nodiscard]] constexpr uint16_t page() const {
    return static_cast<uint16_t>(base_high << 7U | base_low >> 9U);
  }
};

namespace machine {

// Says where LDT number `table` lies from now on; no pages means nowhere.
void place_table(uint16_t table, uint16_t page, uint16_t pages);
Descriptor read_descriptor(uint16_t table, uint16_t slot);
void write_descriptor(uint16_t table, uint16_t slot, const Descriptor& descriptor);

// Copies at least one byte from the start of a page to that of another, upward.
void copy(uint16_t to, uint16_t from, uint16_t bytes);
// Zeroes the bytes from `first` to `last`, which count from the start of a page. `last` is odd.
void zero(uint16_t page, uint16_t first, uint16_t last);

}  // namespace machine
}  // namespace seg286::sys
