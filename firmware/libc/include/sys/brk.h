/* SPDX-License-Identifier: MIT
 * Memory in far segments. A failure gives FAR_FAILURE or -1, and sets errno. */
#ifndef SEG286_SYS_BRK_H
#define SEG286_SYS_BRK_H

#include <sys/far.h>

#define BR_ARGSEG 1
#define BR_NEWSEG 2
#define BR_IMPSEG 3
#define BR_FREESEG 4
#define BR_HUGE 0x40

__FAR_FUNCTION(__far_word, brkctl, (int command, long increment, __far_word pointer));
/* The sbrk and brk of a large-model program. far_sbrk begins the heap in a new segment. */
__FAR_FUNCTION(__far_word, far_sbrk, (long increment));
__FAR_FUNCTION(int, far_brk, (__far_word address));

__BEGIN_DECLS
/* Gives `pointer` if it lies in the fixed stack. */
char* stkgrow(const void* pointer);
__END_DECLS

#ifdef __FAR_CLASS
inline faraddr_t brkctl(int command, long increment, __far_argument pointer = {}) {
  return faraddr_t::from_address(__brkctl(command, increment, pointer.address));
}
inline faraddr_t far_sbrk(long increment) { return faraddr_t::from_address(__far_sbrk(increment)); }
inline int far_brk(__far_argument address) { return __far_brk(address.address); }
#endif

#endif
