/* SPDX-License-Identifier: MIT
 * Jumps out of nested calls. */
#ifndef SEG286_SETJMP_H
#define SEG286_SETJMP_H

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __SEG286_LARGE_TEXT__
typedef unsigned jmp_buf[6];
#else
typedef unsigned jmp_buf[5];
#endif

__attribute__((returns_twice)) int setjmp(jmp_buf place);
__attribute__((noreturn)) void longjmp(jmp_buf place, int result);

#ifdef __cplusplus
}
#endif

#endif
