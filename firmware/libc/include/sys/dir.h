/* SPDX-License-Identifier: MIT
 * What read gives from a folder. A name that fills its field has no NUL. */
#ifndef SEG286_SYS_DIR_H
#define SEG286_SYS_DIR_H

#include <sys/types.h>

#ifndef DIRSIZ
#define DIRSIZ 14
#endif

struct direct {
  ino_t d_ino; /* 0 in an unused entry. */
  char d_name[DIRSIZ];
};

#endif
