/* SPDX-License-Identifier: MIT
 * Classes of ASCII characters. */
#ifndef SEG286_CTYPE_H
#define SEG286_CTYPE_H

#include <sys/cdefs.h>

__BEGIN_DECLS
int isalnum(int letter);
int isalpha(int letter);
int isascii(int letter);
int isblank(int letter);
int iscntrl(int letter);
int isdigit(int letter);
int isgraph(int letter);
int islower(int letter);
int isprint(int letter);
int ispunct(int letter);
int isspace(int letter);
int isupper(int letter);
int isxdigit(int letter);
int toascii(int letter);
int tolower(int letter);
int toupper(int letter);
int _tolower(int letter);
int _toupper(int letter);
__END_DECLS

#endif
