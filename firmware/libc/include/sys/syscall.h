/* SPDX-License-Identifier: MIT
 * Any system call, by the value of AX. */
#ifndef SEG286_SYS_SYSCALL_H
#define SEG286_SYS_SYSCALL_H

#include <sys/cdefs.h>

__BEGIN_DECLS
/* Passes the arguments in the convention of the program's model. `shape` has a letter for each:
 *   w  an int          p  a pointer                f  a function pointer
 *   l  a long          P  a 32-bit far address     s  the same, of which registers carry only the selector
 * Gives BX:AX, or -1 with errno set. */
long syscall(unsigned number, const char* shape, ...);
__END_DECLS

#endif
