// SPDX-License-Identifier: MIT
// First fit over a table of the blocks in address order. Free space is what lies between them.
#include "syscalls/physical.hpp"

#include "syscalls/machine.hpp"

namespace seg286::sys::physical {
namespace {

// The most that goes to the machine at once, so that a byte count fits a word.
constexpr uint16_t kChunkPages = 64;

struct Arena {
  Block* blocks;
  uint16_t capacity;
  uint16_t count;
  uint16_t packed;  // No gap lies before any of this many leading blocks, so searches skip them.
  uint16_t first;
  uint16_t end;
  uint16_t free;
} arena;

[[gnu::noinline]] void copy_run(uint16_t to, uint16_t from, uint16_t count) {
  machine::copy(to, from, count * kPageBytes);
}

[[gnu::noinline]] void copy_in_pieces(uint16_t to, uint16_t from, uint16_t pages) {
  // Going up, the top goes first, in pieces too short to overlap themselves.
  const bool upward = to > from;
  const uint16_t chunk = upward && to - from < kChunkPages ? to - from : kChunkPages;
  for (; pages > chunk; pages -= chunk) {
    const uint16_t at = upward ? pages - chunk : 0;
    copy_run(to + at, from + at, chunk);
    if (upward) continue;
    to += chunk;
    from += chunk;
  }
  copy_run(to, from, pages);
}

uint16_t gap_start(uint16_t position) {
  if (position == 0) return arena.first;
  const Block& before = arena.blocks[position - 1];
  return before.page + before.pages;
}

uint16_t gap_end(uint16_t position) {
  return position == arena.count ? arena.end : arena.blocks[position].page;
}

bool crosses_hole(uint16_t page, uint16_t pages) { return page + pages > kHoleStart && page < kHoleEnd; }

uint16_t clear_of_hole(uint16_t page, uint16_t pages) { return crosses_hole(page, pages) ? kHoleEnd : page; }

// The lowest place for `pages` after the blocks that come before `position`.
uint16_t lowest_place(uint16_t position, uint16_t pages) { return clear_of_hole(gap_start(position), pages); }

bool gap_holds(uint16_t position, uint16_t pages) {
  return lowest_place(position, pages) + pages <= gap_end(position);
}

// The position of the first gap that holds `pages`; above the count if none does.
[[gnu::always_inline]] inline uint16_t find_gap(uint16_t pages) {
  uint16_t position = arena.packed;
  uint16_t start = gap_start(position);
  for (const Block* block = arena.blocks + position; position < arena.count; ++position, ++block) {
    if (start != block->page && clear_of_hole(start, 1) != block->page) {
      if (clear_of_hole(start, pages) + pages <= block->page) return position;
    } else if (position == arena.packed) {
      ++arena.packed;
    }
    start = block->page + block->pages;
  }
  return clear_of_hole(start, pages) + pages <= arena.end ? position : position + 1;
}

// Of a block that exists.
uint16_t position_of(uint16_t page) {
  for (uint16_t low = 0, high = arena.count;;) {
    const uint16_t middle = (low + high) / 2;
    if (arena.blocks[middle].page == page || middle == low) return middle;
    (arena.blocks[middle].page < page ? low : high) = middle;
  }
}

void gap_may_open(uint16_t position) {
  if (position < arena.packed) arena.packed = position;
}

void insert(uint16_t position, const Block& block) {
  Block* const at = arena.blocks + position;
  __builtin_memmove(at + 1, at, (arena.count - position) * sizeof(Block));
  *at = block;
  ++arena.count;
  gap_may_open(position);
}

void erase(uint16_t position) {
  Block* const at = arena.blocks + position;
  --arena.count;
  __builtin_memmove(at, at + 1, (arena.count - position) * sizeof(Block));
  gap_may_open(position);
}

void move(Block& block, uint16_t page) {
  if (page == block.page) return;
  copy_pages(page, block.page, block.pages);
  block.page = page;
}

void evict(Block& block, uint16_t page) {
  if (page == block.page) return;
  move(block, page);
  block.tenant->moved(*block.tenant, block.index, page);
}

void slide_down(uint16_t position) {
  Block& block = arena.blocks[position];
  evict(block, lowest_place(position, block.pages));
}

void slide_up(uint16_t position) {
  Block& block = arena.blocks[position];
  const uint16_t page = gap_end(position + 1) - block.pages;
  evict(block, crosses_hole(page, block.pages) ? kHoleStart - block.pages : page);
}

// Gives a block's entry another place in the table.
void reorder(uint16_t from, uint16_t to) {
  Block* entry = arena.blocks + from;
  const Block block = *entry;
  const Block* const goal = arena.blocks + to;
  for (; entry < goal; ++entry) entry[0] = entry[1];
  for (; entry > goal; --entry) entry[0] = entry[-1];
  *entry = block;
  gap_may_open(from < to ? from : to);
}

// Gathers all free space around a block. Gives its position, or one past the last if that is not `pages`.
[[gnu::noinline]] uint16_t compact_around(uint16_t position, uint16_t pages) {
  for (uint16_t below = 0; below < position; ++below) slide_down(below);
  for (uint16_t above = arena.count - 1; above > position; --above) slide_up(above);
  gap_may_open(position);
  const uint16_t page = lowest_place(position, pages);
  if (page + pages > gap_end(position + 1)) return arena.count;
  move(arena.blocks[position], page);
  return position;
}

// Moves a block to where it can have `pages`. Gives its new position, or one past the last on failure.
[[gnu::noinline]] uint16_t make_room(uint16_t position, uint16_t pages) {
  const uint16_t gap = find_gap(pages);
  if (gap > arena.count) return compact_around(position, pages);
  move(arena.blocks[position], lowest_place(gap, pages));
  const uint16_t target = gap > position ? gap - 1 : gap;
  reorder(position, target);
  return target;
}

}  // namespace

void start(Block* table, uint16_t capacity, uint16_t first, uint16_t end, uint16_t most) {
  constexpr uint16_t kHolePages = kHoleEnd - kHoleStart;
  if (end > kHoleStart) end = end > kHoleEnd ? end - kHolePages : kHoleStart;
  uint16_t pages = end > first ? end - first : 0;
  if (pages > most) pages = most;
  end = first + pages;
  if (end > kHoleStart) end += kHolePages;
  arena = {table, capacity, 0, 0, first, end, pages};
}

uint16_t allocate(uint16_t pages, Tenant& tenant, uint16_t index) {
  if (pages > arena.free || arena.count == arena.capacity) return 0;
  uint16_t position = find_gap(pages);
  if (position > arena.count) {
    for (position = arena.packed; !gap_holds(position, pages); ++position) {
      if (position == arena.count) return 0;
      slide_down(position);
    }
  }
  const uint16_t page = lowest_place(position, pages);
  insert(position, {page, pages, &tenant, index});
  arena.free -= pages;
  return page;
}

uint16_t resize(uint16_t page, uint16_t pages) {
  uint16_t position = position_of(page);
  const uint16_t available = arena.free + arena.blocks[position].pages;
  if (pages > available) return 0;
  if (page + pages > gap_end(position + 1) || crosses_hole(page, pages)) {
    position = make_room(position, pages);
    if (position == arena.count) return 0;
  }
  arena.blocks[position].pages = pages;
  arena.free = available - pages;
  gap_may_open(position + 1);
  return arena.blocks[position].page;
}

void release(uint16_t page) {
  const uint16_t position = position_of(page);
  arena.free += arena.blocks[position].pages;
  erase(position);
}

uint16_t free_pages() { return arena.free; }

void copy_pages(uint16_t to, uint16_t from, uint16_t pages) {
  const uint16_t distance = to - from;
  if (pages > kChunkPages || distance < pages) return copy_in_pieces(to, from, pages);
  if (pages != 0) copy_run(to, from, pages);
}

void zero_tail(uint16_t page, uint16_t offset, uint16_t pages) {
  machine::zero(page, offset, static_cast<uint16_t>(pages * kPageBytes - 1));
}

}  // namespace seg286::sys::physical
