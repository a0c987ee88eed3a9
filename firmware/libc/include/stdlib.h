/* SPDX-License-Identifier: MIT
 * Memory, numbers and the end of a program. */
#ifndef SEG286_STDLIB_H
#define SEG286_STDLIB_H

#include <stddef.h>
#include <sys/cdefs.h>

#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1
#define RAND_MAX 0x7FFF
#define MB_CUR_MAX ((size_t)1)

typedef struct {
  int quot, rem;
} div_t;
typedef struct {
  long quot, rem;
} ldiv_t;

__BEGIN_DECLS

void* malloc(size_t bytes);
void* calloc(size_t count, size_t size);
void* realloc(void* block, size_t bytes);
void free(void* block);

int atexit(void (*function)(void)); /* NOLINT(modernize-redundant-void-arg): C needs it. */
__NORETURN void exit(int status);
__NORETURN void abort(void);
__NORETURN void _Exit(int status);
char* getenv(const char* name);
int putenv(char* setting);
int system(const char* command);
char* mktemp(char* pattern);

int abs(int number);
long labs(long number);
long long llabs(long long number);
div_t div(int dividend, int divisor);
ldiv_t ldiv(long dividend, long divisor);
int atoi(const char* text);
long atol(const char* text);
long strtol(const char* text, char** end, int base);
unsigned long strtoul(const char* text, char** end, int base);
long long atoll(const char* text);
long long strtoll(const char* text, char** end, int base);
unsigned long long strtoull(const char* text, char** end, int base);
double atof(const char* text);
double strtod(const char* text, char** end);
float strtof(const char* text, char** end);
long double strtold(const char* text, char** end);
char* ecvt(double value, int digits, int* point, int* negative);
char* fcvt(double value, int decimals, int* point, int* negative);
char* gcvt(double value, int digits, char* text);

int rand(void);
void srand(unsigned seed);
void qsort(void* items, size_t count, size_t size, int (*compare)(const void*, const void*));
void* bsearch(const void* key, const void* items, size_t count, size_t size,
              int (*compare)(const void*, const void*));

int mblen(const char* text, size_t most);
int mbtowc(wchar_t* wide, const char* text, size_t most);
int wctomb(char* text, wchar_t wide);
size_t mbstowcs(wchar_t* to, const char* from, size_t most);
size_t wcstombs(char* to, const wchar_t* from, size_t most);

__END_DECLS

#endif
