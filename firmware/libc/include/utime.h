/* SPDX-License-Identifier: MIT
 * Setting a file's times. */
#ifndef SEG286_UTIME_H
#define SEG286_UTIME_H

#include <sys/types.h>

struct utimbuf {
  time_t actime;
  time_t modtime;
};

__BEGIN_DECLS
int utime(const char* path, const struct utimbuf* times);
__END_DECLS

#endif
