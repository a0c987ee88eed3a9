/* SPDX-License-Identifier: MIT
 * Locks on the bytes that follow a file's position. */
#ifndef SEG286_SYS_LOCKING_H
#define SEG286_SYS_LOCKING_H

#include <sys/cdefs.h>

#define LK_UNLCK 0
#define LK_LOCK 1
#define LK_NBLCK 2
#define LK_RLCK 3
#define LK_NBRLCK 4

__BEGIN_DECLS
int locking(int descriptor, int mode, long bytes);
__END_DECLS

#endif
