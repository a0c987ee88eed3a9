/* SPDX-License-Identifier: MIT
 * malloc and its far versions, which take their memory from segments of their own and give FAR_NULL when
 * there is none. A far block holds at most 65,520 bytes. */
#ifndef SEG286_MALLOC_H
#define SEG286_MALLOC_H

#include <stdlib.h>
#include <sys/far.h>

__FAR_FUNCTION(__far_word, far_malloc, (size_t bytes));
__FAR_FUNCTION(__far_word, far_realloc, (__far_word block, size_t bytes));
__FAR_FUNCTION(void, far_free, (__far_word block));

#ifdef __FAR_CLASS
inline faraddr_t far_malloc(size_t bytes) { return faraddr_t::from_address(__far_malloc(bytes)); }
inline faraddr_t far_realloc(__far_argument block, size_t bytes) {
  return faraddr_t::from_address(__far_realloc(block.address, bytes));
}
inline void far_free(__far_argument block) { __far_free(block.address); }
#endif

#endif
