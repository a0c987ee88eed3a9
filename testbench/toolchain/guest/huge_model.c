/* SPDX-License-Identifier: MIT
 * -Mh: objects above 64 KiB with no keyword.
 * Only seg286-cc can read this file. */
#include <stddef.h>

#include "check.h"

unsigned char bytes[150000];
struct Line {
  char text[50];
} lines[3000];

NOINLINE static long sum(const unsigned char* from, const unsigned char* end) {
  long total = 0;
  for (; from < end; ++from) total += *from;
  return total;
}

int main(void) {
  CHECK(sizeof bytes == 150000 && sizeof(size_t) == 4 && HIDE(&bytes[149999]) - bytes == 149999);
  __builtin_memset(bytes + 100, 3, HIDE(140000));
  CHECK(bytes[99] == 0 && bytes[140099] == 3 && bytes[140100] == 0 &&
        sum(bytes + 65500, bytes + 65600) == 300);
  bytes[65535] = 7;
  __builtin_memmove(bytes + 1001, bytes + 1000, HIDE(139200));
  CHECK(bytes[65535] == 3 && bytes[65536] == 7 && bytes[140100] == 3 && bytes[140101] == 0);
  __builtin_memmove(bytes, bytes + 2, HIDE(140200));
  CHECK(bytes[65534] == 7 && bytes[98] == 3 && bytes[140098] == 3 && bytes[140099] == 0);
  const struct Line line = {"a line that lies across the end of a segment"};
  lines[HIDE(1310)] = line;
  CHECK(lines[1310].text[43] == 't' && lines[HIDE(1310)].text[0] == 'a' && lines[0].text[7] == 0);
  FINISH();
  return 0;
}
