/* SPDX-License-Identifier: MIT
 * The names of the system. */
#ifndef SEG286_SYS_UTSNAME_H
#define SEG286_SYS_UTSNAME_H

#include <sys/cdefs.h>

struct utsname {
  char sysname[9];
  char nodename[9];
  char release[9];
  char version[9];
  char machine[9];
  char reserved[15];
  unsigned short sysorigin;
  unsigned short sysoem;
  long sysserial;
};

__BEGIN_DECLS
int uname(struct utsname* names);
__END_DECLS

#endif
