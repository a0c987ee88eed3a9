/* SPDX-License-Identifier: MIT
 * The time of day, with milliseconds. */
#ifndef SEG286_SYS_TIMEB_H
#define SEG286_SYS_TIMEB_H

#include <sys/types.h>

struct timeb {
  time_t time;
  unsigned short millitm;
  short timezone;
  short dstflag;
};

__BEGIN_DECLS
int ftime(struct timeb* now);
__END_DECLS

#endif
