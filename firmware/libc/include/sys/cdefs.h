/* SPDX-License-Identifier: MIT
 * Lets the C library serve both C and C++. */
#ifndef SEG286_SYS_CDEFS_H
#define SEG286_SYS_CDEFS_H

#ifdef __cplusplus
#define __BEGIN_DECLS extern "C" {
#define __END_DECLS }
#else
#define __BEGIN_DECLS
#define __END_DECLS
#endif

#define __NORETURN __attribute__((__noreturn__))
#define __SCANF(text, first) __attribute__((__format__(__scanf__, text, first)))
#define __PRINTF(text, first) __attribute__((__format__(__printf__, text, first)))

#endif
