/* SPDX-License-Identifier: MIT
 * What C programs did before prototypes, and what ISO C leaves undefined.
 * Only seg286-cc can read this file. */
/* clang-format off */
#include <stdlib.h>
#include <string.h>
#include <varargs.h>

#include "check.h"

char *malloc();
int shared;
int shared;
static int strlen = 3;

NOINLINE long take_long(tag, value) long value; { return tag + value; }
long forward(tag, a, b) { return take_long(tag, a, b); }

sum(n, first) { int *p = &first, s = 0; while (n--) s += *p++; return s; }

static char second_letter(list) char **list; { return list[1][1]; }
pick(first) char *first; { return second_letter(&first); }

long after(char *format, ...) { return *(long *)(&format + 1); }

widest(va_alist) va_dcl {
  va_list list;
  int most = 0, next;
  va_start(list);
  while (next = va_arg(list, int)) if (next > most) most = next;
  va_end(list);
  return most;
}

nothing(n) { if (n) return; shared = 1; }

run(code) char *code; {
  static void *const table[] = {&&next, &&add, &&stop, &&next};
  int value = 0;
  goto *table[*code++];
add:
  value += 6;
next:
  goto *table[*code++];
stop:
  return value;
}

main(argc, argv) char argv[]; {
  CHECK(forward(1, 100000L) == 100001);
  CHECK(sum(3, 10, 20, 30) == 60 && sum(1, 7) == 7 && pick("ab", "cd") == 'd');
  CHECK(after("", 70000L) == 70000 && widest(3, 9, 4, 0) == 9);
  CHECK(atoi("12", 10) == 12);
  nothing(0);
  __builtin_prefetch(&shared, 0, 0);
  CHECK(shared == 1 && strlen == 3 && malloc(sizeof shared) != 0 && run("\1\3\1\2") == 12);
  FINISH();
  return 0;
}
