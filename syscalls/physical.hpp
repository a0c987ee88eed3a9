// SPDX-License-Identifier: MIT
// The allocator of physical memory. A block is a run of at most 128 pages and is named by its first page.
// It grows in place if it can and moves if it must; other blocks slide together before a request fails.
// Any call that adds pages may therefore move any other block, and tells that block's tenant when it does.
#pragma once

#include "syscalls/abi.hpp"

namespace seg286::sys {

// The owner of blocks. `index` is its own name for the one that has moved.
struct Tenant {
  void (*moved)(Tenant& tenant, uint16_t index, uint16_t page);
};

namespace physical {

// A0000h to FFFFFh is left to adapters and the ROM.
inline constexpr uint16_t kHoleStart = 0x500;
inline constexpr uint16_t kHoleEnd = 0x800;

struct Block {
  uint16_t page;
  uint16_t pages;
  Tenant* tenant;
  uint16_t index;
};

// Manages at most `most` pages between `first` (not 0) and `end`, as at most `capacity` blocks.
void start(Block* table, uint16_t capacity, uint16_t first, uint16_t end, uint16_t most);

// These two give the block's first page, or 0 if there is no room. New pages hold old bytes.
uint16_t allocate(uint16_t pages, Tenant& tenant, uint16_t index);
uint16_t resize(uint16_t page, uint16_t pages);
void release(uint16_t page);
uint16_t free_pages();

// The two runs may overlap.
void copy_pages(uint16_t to, uint16_t from, uint16_t pages);
// Zeroes a block from `offset` to the end of its first `pages` pages, which must lie beyond that.
void zero_tail(uint16_t page, uint16_t offset, uint16_t pages);

}  // namespace physical
}  // namespace seg286::sys
