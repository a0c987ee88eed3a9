// SPDX-License-Identifier: MIT
// The far heap: a chain of segments, each a heap of its own that grows as it fills. With large data, a
// segment that falls empty goes back to the kernel. A huge block has segments to itself.
#include <errno.h>
#include <malloc.h>
#include <string.h>

#include "firmware/libc/heap/far_heap.hpp"
#include "firmware/libc/heap/heap.hpp"
#include "firmware/libc/internal.hpp"

namespace libc {
namespace {

// A segment begins with the head of its free list and the selector of the next segment.
constexpr uint16_t kNextSegment = 2;
constexpr uint16_t kSegmentHeader = 4;
// A huge block's header holds its size, and ends with the 0 that no other block has for its own.
constexpr uint16_t kHugeHeader = 16;
// Or a loop that takes and frees one small block would make and free a segment each time.
constexpr uint16_t kMostBytesKept = 2048;

struct FarSegment {
  uint16_t selector;

  static uint16_t free_list() { return 0; }
  [[gnu::always_inline]] uint16_t& word(uint16_t offset) const {
    return *far_ptr<uint16_t>(selector, offset);
  }
  [[nodiscard]] long move_break(long increment) const { return move_break_of(selector, increment); }
};

using FarHeap = Heap<FarSegment>;

uint16_t first_segment;

FarHeap heap_in(uint16_t selector) { return FarHeap(FarSegment{selector}); }
uint16_t segment_after(uint16_t selector) { return FarSegment{selector}.word(kNextSegment); }

void free_segment(uint16_t selector) {
  brkctl(BR_FREESEG, move_break_of(selector, 0), faraddr_t(selector, 0));
}

uint32_t allocate_in_new_segment(uint16_t bytes) {
  const faraddr_t segment = brkctl(BR_NEWSEG, kSegmentHeader);
  if (segment == FAR_FAILURE) return 0;
  const uint16_t offset = heap_in(segment.selector()).allocate(bytes);
  if (offset == 0) {
    free_segment(segment.selector());
    return 0;
  }
  FarSegment{segment.selector()}.word(kNextSegment) = first_segment;
  first_segment = segment.selector();
  return FAR_ADDRESS(first_segment, offset);
}

uint32_t allocate_in_chain(uint16_t bytes) {
  for (uint16_t selector = first_segment; selector != 0; selector = segment_after(selector)) {
    const uint16_t offset = heap_in(selector).allocate(bytes);
    if (offset != 0) return FAR_ADDRESS(selector, offset);
  }
  return allocate_in_new_segment(bytes);
}

void give_back_if_empty(uint16_t selector) {
  const uint16_t bytes = heap_in(selector).unused_from(kSegmentHeader);
  const uint16_t next = segment_after(selector);
  if (bytes == 0 || (bytes <= kMostBytesKept && selector == first_segment && next == 0)) return;
  if (selector == first_segment) first_segment = next;
  for (uint16_t other = first_segment; other != 0; other = segment_after(other)) {
    if (segment_after(other) == selector) FarSegment{other}.word(kNextSegment) = next;
  }
  free_segment(selector);
}

bool is_huge(uint32_t block) {
  return kHugeObjects && FarSegment{FAR_SELECTOR(block)}.word(FAR_OFFSET(block) - 2) == 0;
}

far_ptr<long> huge_size(uint32_t block) { return {FAR_SELECTOR(block), 0}; }

uint32_t allocate_huge(size_t bytes) {
  const long total = static_cast<long>(static_cast<unsigned long>(bytes) + kHugeHeader);
  if (!kHugeObjects || total < kHugeHeader) return 0;
  const faraddr_t start = brkctl(BR_NEWSEG | BR_HUGE, total);
  if (start == FAR_FAILURE) return 0;
  *huge_size(start.address()) = total;
  return start.address() + kHugeHeader;
}

}  // namespace

uint32_t far_allocate(size_t bytes) {
  const uint32_t block = bytes > FarHeap::kMostBytes ? allocate_huge(bytes) : allocate_in_chain(bytes);
  if (block == 0) errno = ENOMEM;
  return block;
}

void far_release(uint32_t block) {
  if (block == 0) return;
  const uint16_t selector = FAR_SELECTOR(block);
  if (is_huge(block)) {
    brkctl(BR_FREESEG | BR_HUGE, *huge_size(block), huge_size(block));
    return;
  }
  heap_in(selector).release(FAR_OFFSET(block));
  if (kFarPointers) give_back_if_empty(selector);
}

uint32_t far_reallocate(uint32_t block, size_t bytes) {
  if (block == 0) return far_allocate(bytes);
  FarHeap heap = heap_in(FAR_SELECTOR(block));
  const size_t old_bytes =
      is_huge(block) ? *huge_size(block) - kHugeHeader : heap.capacity(FAR_OFFSET(block));
  if (!is_huge(block) && bytes <= FarHeap::kMostBytes && heap.resize(FAR_OFFSET(block), bytes)) return block;
  const uint32_t moved = far_allocate(bytes);
  if (moved == 0) return bytes <= old_bytes ? block : 0;
  if constexpr (kHugeObjects) {
    memcpy(reinterpret_cast<void*>(moved), reinterpret_cast<void*>(block),
           bytes < old_bytes ? bytes : old_bytes);
  } else {
    far_copy(faraddr_t::from_address(moved), faraddr_t::from_address(block), old_bytes);
  }
  far_release(block);
  return moved;
}

}  // namespace libc

uint32_t __far_malloc(size_t bytes) { return libc::far_allocate(bytes); }
uint32_t __far_realloc(uint32_t block, size_t bytes) { return libc::far_reallocate(block, bytes); }
void __far_free(uint32_t block) { libc::far_release(block); }
