// SPDX-License-Identifier: MIT
// Goes into the object and the archive that a release built. It leans on the C library's macros and layouts.
#include <ctype.h>
#include <errno.h>
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static jmp_buf escape;

void stored_report(const char* word) {
  char* copy = malloc(strlen(word) + 1);
  char* end = copy;
  while (*word != '\0') *end++ = (char)toupper(*word++);
  *end = '\0';
  if (setjmp(escape) == 0) longjmp(escape, 1);
  fprintf(stdout, "%s %ld %d", copy, 100000L / (long)strlen(copy), close(19) < 0 && errno == EBADF);
  putchar('\n');
  free(copy);
}
