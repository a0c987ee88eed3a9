// SPDX-License-Identifier: MIT
// malloc: a heap in the near segment, or with large data the far heap.
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "firmware/libc/heap/far_heap.hpp"
#include "firmware/libc/heap/heap.hpp"
#include "firmware/libc/internal.hpp"

#ifdef __SEG286_LARGE_DATA__

void* malloc(size_t bytes) { return reinterpret_cast<void*>(libc::far_allocate(bytes)); }
void free(void* block) { libc::far_release(reinterpret_cast<uintptr_t>(block)); }
void* realloc(void* block, size_t bytes) {
  return reinterpret_cast<void*>(libc::far_reallocate(reinterpret_cast<uintptr_t>(block), bytes));
}

#else

namespace {

using libc::offset_of;

uint16_t near_free_list;

struct NearSegment {
  static uint16_t free_list() { return offset_of(&near_free_list); }
  static uint16_t& word(uint16_t offset) { return *reinterpret_cast<uint16_t*>(offset); }
  static long move_break(long increment) { return libc::move_break_of(seg286::data_selector(), increment); }
};

libc::Heap<NearSegment> near_heap() { return libc::Heap(NearSegment{}); }

}  // namespace

void* malloc(size_t bytes) {
  const uint16_t offset = near_heap().allocate(bytes);
  if (offset == 0) errno = ENOMEM;
  return reinterpret_cast<void*>(offset);
}

void free(void* block) {
  if (block != nullptr) near_heap().release(offset_of(block));
}

void* realloc(void* block, size_t bytes) {
  if (block == nullptr) return malloc(bytes);
  const uint16_t old_bytes = near_heap().capacity(offset_of(block));
  if (near_heap().resize(offset_of(block), bytes)) return block;
  void* const moved = malloc(bytes);
  if (moved == nullptr) return nullptr;
  memcpy(moved, block, old_bytes);
  free(block);
  return moved;
}

#endif

void* calloc(size_t count, size_t size) {
  size_t bytes = 0;
  if (__builtin_mul_overflow(count, size, &bytes)) bytes = SIZE_MAX;
  void* const block = malloc(bytes);
  return block == nullptr ? nullptr : memset(block, 0, bytes);
}
