/* SPDX-License-Identifier: MIT
 * The types of the system calls. */
#ifndef SEG286_SYS_TYPES_H
#define SEG286_SYS_TYPES_H

#include <stddef.h>
#include <stdint.h>
#include <sys/cdefs.h>

typedef char* caddr_t;
typedef int pid_t;
typedef __PTRDIFF_TYPE__ ssize_t;
typedef long daddr_t;
typedef long clock_t;
typedef long off_t;
typedef long time_t;
typedef unsigned short dev_t;
typedef unsigned short gid_t;
typedef unsigned short ino_t;
typedef unsigned short mode_t;
typedef unsigned short uid_t;

#if !defined(__STRICT_ANSI__) && !defined(__cplusplus)
typedef unsigned short ushort;
#endif

#endif
