// SPDX-License-Identifier: MIT
// Errors in words.
#include <assert.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "firmware/libc/stdio/stream.hpp"

// Programs of V7 declare these two themselves.
extern "C" const char* const sys_errlist[] = {
    "No error",
    "Not owner",
    "No such file or directory",
    "No such process",
    "Interrupted system call",
    "I/O error",
    "No such device or address",
    "Argument list too long",
    "Exec format error",
    "Bad file number",
    "No children",
    "No more processes",
    "Not enough memory",
    "Permission denied",
    "Bad address",
    "Block device required",
    "Device busy",
    "File exists",
    "Cross-device link",
    "No such device",
    "Not a directory",
    "Is a directory",
    "Invalid argument",
    "File table overflow",
    "Too many open files",
    "Not a terminal",
    "Text file busy",
    "File too large",
    "No space left on device",
    "Illegal seek",
    "Read-only file system",
    "Too many links",
    "Broken pipe",
    "Argument out of domain",
    "Result too large",
    "File system needs cleaning",
    "Would deadlock",
    "Not a name file",
    "Not available",
    "Is a name file",
    "Illegal byte sequence",
};
extern "C" const int sys_nerr = sizeof sys_errlist / sizeof *sys_errlist;
static_assert(sys_nerr == EILSEQ + 1);

char* strerror(int number) {
  return const_cast<char*>(number >= 0 && number < sys_nerr ? sys_errlist[number] : "Unknown error");
}

void perror(const char* text) {
  const char* const cause = strerror(errno);
  if (text != nullptr && *text != '\0') {
    stderr->put(text, strlen(text));
    stderr->put(": ", 2);
  }
  stderr->put(cause, strlen(cause));
  fputc('\n', stderr);
}

void __assertion_failed(const char* condition, const char* file, int line) {
  fflush(stdout);
  fprintf(stderr, "%s:%d: assertion failed: %s\n", file, line, condition);
  abort();
}
