// SPDX-License-Identifier: MIT
// A first-fit heap inside one segment, for malloc and far_malloc alike. It takes chunks from brkctl and
// assumes nothing about where they lie or how far the break was moved, so it is right under every
// personality and beside a program's own sbrk.
//
// A block begins with a word that holds its size. Free blocks also hold the offset of the next, in
// ascending order, and merge with their neighbours. A request that fails changes nothing.
#pragma once

#include <stdint.h>

namespace libc {

// A Segment has word(offset), which gives a reference. The word at free_list() heads the list.
// move_break(increment) gives what brkctl does, as an offset; negative if it fails or the segment is full.
template <class Segment>
class Heap {
 public:
  static constexpr uint16_t kMostBytes = 0xFFF0;

  explicit Heap(Segment segment) : segment_(segment) {}

  // Gives the offset of the bytes, or 0.
  uint16_t allocate(uint16_t bytes) {
    if (bytes > kMostBytes) return 0;
    const uint16_t size = block_size(bytes);
    for (;;) {
      uint16_t last = 0;
      for (uint16_t link = segment_.free_list(); word(link) != 0; link = last + kNext) {
        last = word(link);
        if (word(last) < size) continue;
        word(link) = word(last + kNext);
        trim(last, size);
        return last + kHeader;
      }
      const bool extended = last != 0 && ends_at_break(last) && grow(size - word(last), true);
      if (!extended && !grow(size, false)) return 0;
    }
  }

  void release(uint16_t offset) {
    const uint16_t block = offset - kHeader;
    uint16_t before = 0;
    const uint16_t link = link_to(block, before);
    word(block + kNext) = word(link);
    word(link) = block;
    merge_with_next(block);
    if (before != 0) merge_with_next(before);
  }

  // Whether the block could be given the new size where it is.
  bool resize(uint16_t offset, uint16_t bytes) {
    if (bytes > kMostBytes) return false;
    const uint16_t block = offset - kHeader;
    const uint16_t size = block_size(bytes);
    if (word(block) < size) {
      const uint16_t end = block + word(block);
      uint16_t before = 0;
      const uint16_t link = link_to(block, before);
      const bool free_after = word(link) == end;
      const uint16_t room = word(block) + (free_after ? word(end) : 0);
      if (room < size && !(ends_at_break(free_after ? end : block) && grow(size - room, true))) return false;
      word(block) += word(end);
      word(link) = word(end + kNext);
    }
    trim(block, size);
    return true;
  }

  uint16_t capacity(uint16_t offset) { return word(offset - kHeader) - kHeader; }

  // If one free block is all that lies between `start` and the break, its size. Otherwise 0.
  uint16_t unused_from(uint16_t start) {
    return word(segment_.free_list()) == start && word(start + kNext) == 0 && ends_at_break(start)
               ? word(start)
               : 0;
  }

 private:
  static constexpr uint16_t kHeader = 2;
  static constexpr uint16_t kNext = 2;
  static constexpr uint16_t kLeastBlock = 4;
  static constexpr uint16_t kLeastChunk = 1024;

  static uint16_t block_size(uint16_t bytes) {
    return bytes == 0 ? kLeastBlock : (bytes + kHeader + 1) & ~1U;
  }

  [[gnu::always_inline]] uint16_t& word(uint16_t offset) { return segment_.word(offset); }

  // The link that leads to the first free block above `block`. `before` is the free block that holds it.
  uint16_t link_to(uint16_t block, uint16_t& before) {
    uint16_t link = segment_.free_list();
    for (; word(link) != 0 && word(link) < block; link = before + kNext) before = word(link);
    return link;
  }

  void merge_with_next(uint16_t block) {
    const uint16_t next = word(block + kNext);
    if (next == 0 || block + word(block) != next) return;
    word(block) += word(next);
    word(block + kNext) = word(next + kNext);
  }

  // Frees what a block in use has beyond `size`.
  void trim(uint16_t block, uint16_t size) {
    if (word(block) - size < kLeastBlock) return;
    word(block + size) = word(block) - size;
    word(block) = size;
    release(block + size + kHeader);
  }

  long move_break(long increment) { return segment_.move_break(increment); }
  bool ends_at_break(uint16_t block) { return move_break(0) == long{block} + word(block); }

  // Adds a free block of at least `size` bytes. One that must touch the old break is given back if it does
  // not.
  bool grow(uint16_t size, bool must_touch) {
    const long old_break = move_break(0);
    // The break stays even and below 64 KiB.
    const long needed = long{size < kLeastBlock ? kLeastBlock : size} + (old_break & 1);
    const long room = 0xFFFEL - old_break;
    if (old_break < 0 || needed > room) return false;
    long start = -1;
    if (needed < kLeastChunk && room > kLeastChunk) start = move_break(kLeastChunk + (needed & 1));
    if (start < 0) start = move_break(needed);
    if (start < 0) return false;
    const long new_break = move_break(0);
    if (must_touch && start != old_break) {
      move_break(old_break - new_break);
      return false;
    }
    const uint16_t block = (start + 1) & ~1L;
    word(block) = ((new_break < 0 ? 0x10000 : new_break) - block) & ~1L;
    release(block + kHeader);
    return true;
  }

  Segment segment_;
};

}  // namespace libc
