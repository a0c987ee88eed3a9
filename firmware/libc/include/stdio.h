/* SPDX-License-Identifier: MIT
 * Streams. A stream is written a line at a time on a terminal and a buffer at a time elsewhere; standard
 * error at the end of each call. */
#ifndef SEG286_STDIO_H
#define SEG286_STDIO_H

#include <stdarg.h>
#include <stddef.h>
#include <sys/cdefs.h>

#define EOF (-1)
#define BUFSIZ 512
#define FOPEN_MAX 60
#define _NFILE FOPEN_MAX
#define FILENAME_MAX 256
#define L_tmpnam 20
#define TMP_MAX 32767

#define _IOFBF 0
#define _IOLBF 1
#define _IONBF 2

#define SEEK_SET 0
#define SEEK_CUR 1
#define SEEK_END 2

typedef struct __stream FILE;
typedef long fpos_t;

__BEGIN_DECLS
extern FILE __stdin, __stdout, __stderr;
#define stdin (&__stdin)
#define stdout (&__stdout)
#define stderr (&__stderr)

FILE* fopen(const char* path, const char* mode);
FILE* freopen(const char* path, const char* mode, FILE* stream);
FILE* fdopen(int descriptor, const char* mode);
int fclose(FILE* stream);
FILE* popen(const char* command, const char* mode);
int pclose(FILE* stream);
FILE* tmpfile(void);
char* tmpnam(char* name);
int remove(const char* path);
int rename(const char* from, const char* to);

int setvbuf(FILE* stream, char* buffer, int mode, size_t size);
void setbuf(FILE* stream, char* buffer);
int fflush(FILE* stream);
int fseek(FILE* stream, long offset, int whence);
long ftell(FILE* stream);
void rewind(FILE* stream);
int fgetpos(FILE* stream, fpos_t* position);
int fsetpos(FILE* stream, const fpos_t* position);
int feof(FILE* stream);
int ferror(FILE* stream);
void clearerr(FILE* stream);
int fileno(FILE* stream);

int printf(const char* format, ...) __PRINTF(1, 2);
int fprintf(FILE* stream, const char* format, ...) __PRINTF(2, 3);
int sprintf(char* text, const char* format, ...) __PRINTF(2, 3);
int snprintf(char* text, size_t size, const char* format, ...) __PRINTF(3, 4);
int vprintf(const char* format, va_list arguments) __PRINTF(1, 0);
int vfprintf(FILE* stream, const char* format, va_list arguments) __PRINTF(2, 0);
int vsprintf(char* text, const char* format, va_list arguments) __PRINTF(2, 0);
int vsnprintf(char* text, size_t size, const char* format, va_list arguments) __PRINTF(3, 0);

int scanf(const char* format, ...) __SCANF(1, 2);
int fscanf(FILE* stream, const char* format, ...) __SCANF(2, 3);
int sscanf(const char* text, const char* format, ...) __SCANF(2, 3);
int vscanf(const char* format, va_list arguments) __SCANF(1, 0);
int vfscanf(FILE* stream, const char* format, va_list arguments) __SCANF(2, 0);
int vsscanf(const char* text, const char* format, va_list arguments) __SCANF(2, 0);

int fputc(int letter, FILE* stream);
int putc(int letter, FILE* stream);
int putchar(int letter);
int putw(int word, FILE* stream);
int fputs(const char* text, FILE* stream);
int puts(const char* text);
size_t fwrite(const void* items, size_t size, size_t count, FILE* stream);
void perror(const char* text);

int fgetc(FILE* stream);
int getc(FILE* stream);
int getchar(void);
int getw(FILE* stream);
int ungetc(int letter, FILE* stream);
char* fgets(char* text, int size, FILE* stream);
char* gets(char* text);
size_t fread(void* items, size_t size, size_t count, FILE* stream);
__END_DECLS

#endif
