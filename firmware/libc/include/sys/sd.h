/* SPDX-License-Identifier: MIT
 * Shared data. In a small-data program it lies in the near segment, so its offset is a plain pointer. */
#ifndef SEG286_SYS_SD_H
#define SEG286_SYS_SD_H

#include <sys/far.h>

#define SD_RDONLY 0
#define SD_WRITE 1
#define SD_CREAT 2
#define SD_UNLOCK 4
#define SD_NOWAIT 8

__FAR_FUNCTION(__far_word, sdget, (const char* path, int flags, long size, int mode));
__FAR_FUNCTION(int, sdfree, (__far_word address));
__FAR_FUNCTION(int, sdenter, (__far_word address, int flags));
__FAR_FUNCTION(int, sdleave, (__far_word address));
__FAR_FUNCTION(int, sdgetv, (__far_word address));
__FAR_FUNCTION(int, sdwaitv, (__far_word address, int version));

#ifdef __FAR_CLASS
inline faraddr_t sdget(const char* path, int flags, long size = 0, int mode = 0) {
  return faraddr_t::from_address(__sdget(path, flags, size, mode));
}
inline int sdfree(__far_argument area) { return __sdfree(area.address); }
inline int sdenter(__far_argument area, int flags) { return __sdenter(area.address, flags); }
inline int sdleave(__far_argument area) { return __sdleave(area.address); }
inline int sdgetv(__far_argument area) { return __sdgetv(area.address); }
inline int sdwaitv(__far_argument area, int version) { return __sdwaitv(area.address, version); }
#endif

#endif
