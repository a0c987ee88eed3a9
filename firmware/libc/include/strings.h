/* SPDX-License-Identifier: MIT
 * The string functions of V7 and BSD. */
#ifndef SEG286_STRINGS_H
#define SEG286_STRINGS_H

#include <string.h>

__BEGIN_DECLS
char* index(const char* text, int letter);
char* rindex(const char* text, int letter);
int bcmp(const void* left, const void* right, size_t bytes);
void bcopy(const void* from, void* to, size_t bytes);
void bzero(void* block, size_t bytes);
int strcasecmp(const char* left, const char* right);
int strncasecmp(const char* left, const char* right, size_t most);
__END_DECLS

#endif
