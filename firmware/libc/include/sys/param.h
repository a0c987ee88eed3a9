/* SPDX-License-Identifier: MIT
 * The sizes of the system. */
#ifndef SEG286_SYS_PARAM_H
#define SEG286_SYS_PARAM_H

#include <signal.h>
#include <sys/sysmacros.h>
#include <sys/types.h>

#define HZ 50
#define NOFILE 60
#define NCARGS 5120
#define BSIZE 1024
#define DIRSIZ 14
#define ROOTINO 2
#define MAXPATHLEN 256

#endif
