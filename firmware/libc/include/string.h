/* SPDX-License-Identifier: MIT
 * Strings and bytes. */
#ifndef SEG286_STRING_H
#define SEG286_STRING_H

#include <stddef.h>
#include <sys/cdefs.h>

__BEGIN_DECLS

void* memcpy(void* to, const void* from, size_t bytes);
void* memmove(void* to, const void* from, size_t bytes);
void* memset(void* to, int value, size_t bytes);
int memcmp(const void* left, const void* right, size_t bytes);
void* memchr(const void* block, int value, size_t bytes);
void* memccpy(void* to, const void* from, int last, size_t bytes);

size_t strlen(const char* text);
char* strcpy(char* to, const char* from);
char* strncpy(char* to, const char* from, size_t most);
char* strcat(char* to, const char* from);
int strcmp(const char* left, const char* right);
int strncmp(const char* left, const char* right, size_t most);
char* strchr(const char* text, int letter);
char* strrchr(const char* text, int letter);
char* strstr(const char* text, const char* part);
size_t strnlen(const char* text, size_t most);
char* strncat(char* to, const char* from, size_t most);
size_t strspn(const char* text, const char* letters);
size_t strcspn(const char* text, const char* letters);
char* strpbrk(const char* text, const char* letters);
char* strtok(char* text, const char* separators);
int strcoll(const char* left, const char* right);
size_t strxfrm(char* to, const char* from, size_t size);
char* strdup(const char* text);
char* strerror(int number);

__END_DECLS

#endif
