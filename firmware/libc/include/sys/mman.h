/* SPDX-License-Identifier: MIT
 * Physical memory from A0000h to FFFFFh, mapped into the heap under moss and moss-dpmi. */
#ifndef SEG286_SYS_MMAN_H
#define SEG286_SYS_MMAN_H

#include <sys/far.h>

#define PROT_READ 1
#define PROT_WRITE 2

/* The address is a multiple of 512. */
__FAR_FUNCTION(__far_word, mmap, (uint32_t physical_address, size_t length, int protection));
__FAR_FUNCTION(int, munmap, (__far_word address));

#ifdef __FAR_CLASS
inline faraddr_t mmap(uint32_t physical_address, size_t length, int protection) {
  return faraddr_t::from_address(__mmap(physical_address, length, protection));
}
inline int munmap(__far_argument mapping) { return __munmap(mapping.address); }
#endif

#endif
