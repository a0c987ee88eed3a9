/* SPDX-License-Identifier: MIT
 * The halves of a device number. They are functions, so that V7's programs find them without this header. */
#ifndef SEG286_SYS_SYSMACROS_H
#define SEG286_SYS_SYSMACROS_H

#include <sys/types.h>

__BEGIN_DECLS
int major(dev_t device);
int minor(dev_t device);
dev_t makedev(int high, int low);
__END_DECLS

#endif
