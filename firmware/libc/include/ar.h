/* SPDX-License-Identifier: MIT
 * The archives of V7 and Xenix: the word ARMAG, and then a header before each member. */
#ifndef SEG286_AR_H
#define SEG286_AR_H

#define ARMAG 0177545

struct ar_hdr {
  char ar_name[14];
  long ar_date;
  char ar_uid;
  char ar_gid;
  short ar_mode;
  long ar_size;
};

#endif
