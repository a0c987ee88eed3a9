// SPDX-License-Identifier: MIT
// Sorting and searching.
#include <stdlib.h>

namespace {

void swap_bytes(char* left, char* right, size_t bytes) {
  for (; bytes != 0; --bytes) {
    const char kept = *left;
    *left++ = *right;
    *right++ = kept;
  }
}

}  // namespace

// Shell's sort, which needs no stack.
void qsort(void* items, size_t count, size_t size, int (*compare)(const void*, const void*)) {
  size_t gap = 1;
  while (gap < count / 3) gap = 3 * gap + 1;
  for (; gap != 0; gap /= 3) {
    for (size_t next = gap; next < count; ++next) {
      for (size_t index = next; index >= gap; index -= gap) {
        char* const later = static_cast<char*>(items) + index * size;
        if (compare(later - gap * size, later) <= 0) break;
        swap_bytes(later - gap * size, later, size);
      }
    }
  }
}

void* bsearch(const void* key, const void* items, size_t count, size_t size,
              int (*compare)(const void*, const void*)) {
  const auto* first = static_cast<const char*>(items);
  while (count != 0) {
    const char* const middle = first + count / 2 * size;
    const int order = compare(key, middle);
    if (order == 0) return const_cast<char*>(middle);
    if (order > 0) first = middle + size;
    count = (order > 0 ? count - 1 : count) / 2;
  }
  return nullptr;
}
