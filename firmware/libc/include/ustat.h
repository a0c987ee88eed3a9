/* SPDX-License-Identifier: MIT
 * The free space of a file system. */
#ifndef SEG286_USTAT_H
#define SEG286_USTAT_H

#include <sys/types.h>

struct ustat {
  daddr_t f_tfree;
  ino_t f_tinode;
  char f_fname[6];
  char f_fpack[6];
};

__BEGIN_DECLS
int ustat(dev_t device, struct ustat* space);
__END_DECLS

#endif
