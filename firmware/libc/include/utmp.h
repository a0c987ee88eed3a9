/* SPDX-License-Identifier: MIT
 * A record of /etc/utmp, as V7 and IBM's Xenix 1.0 have it. Our kernel writes none. */
#ifndef SEG286_UTMP_H
#define SEG286_UTMP_H

struct utmp {
  char ut_line[8];
  char ut_name[8];
  long ut_time;
};

#endif
