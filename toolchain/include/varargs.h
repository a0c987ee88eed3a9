/* SPDX-License-Identifier: MIT
 * Variable arguments as they were written before <stdarg.h>: f(va_alist) va_dcl { ... } */
#ifndef SEG286_VARARGS_H
#define SEG286_VARARGS_H

#include <stdarg.h>

#undef va_start
#define va_dcl int va_alist;
#define va_start(list) ((list) = (va_list)(&va_alist))

#endif
