/* SPDX-License-Identifier: MIT
 * Loops that the compiler rewrites: long counters, and copies and fills that become string instructions. */
#include "check.h"

unsigned char bytes[40];
int words[40];
volatile unsigned char rounds;

NOINLINE static unsigned every_third(unsigned long from, unsigned long to) {
  unsigned sum = 0;
  for (unsigned long i = from; i < to; ++i) sum += words[(i * 3) & 7] ^ (unsigned)i;
  return sum;
}

NOINLINE static unsigned count(unsigned long times) {
  unsigned done = 0;
  for (unsigned long i = 0; i < times; ++i) done += rounds;
  return done;
}

NOINLINE static unsigned char* copy(unsigned char* to, const unsigned char* from, int length) {
  while (length-- > 0) *to++ = *from++;
  return to;
}

NOINLINE static void fill(int* to, int value, int length) {
  for (int i = 0; i < length; ++i) to[i] = value;
}

int main(void) {
  fill(HIDE(words + 1), HIDE(0x1234), HIDE(9));
  fill(HIDE(words + 20), HIDE(1), HIDE(0));
  CHECK(words[0] == 0 && words[1] == 0x1234 && words[9] == 0x1234 && words[10] == 0 && words[20] == 0);
  CHECK(every_third(HIDE(0xFFFFUL), HIDE(0x10002UL)) == (0x1234U ^ 0xFFFF) + 0x1235);
  bytes[0] = 1;
  bytes[1] = 2;
  bytes[2] = 3;
  CHECK(copy(HIDE(bytes + 3), HIDE(bytes + 0), HIDE(8)) == bytes + 11);
  CHECK(bytes[3] == 1 && bytes[8] == 3 && bytes[10] == 2 && bytes[11] == 0);
  rounds = 1;
  CHECK(count(HIDE(0)) == 0 && count(HIDE(1)) == 1 && count(HIDE(3)) == 3);
  const unsigned long limit = HIDE(0x10001UL);
  static volatile unsigned long total;
  for (unsigned long i = 0; i < limit; ++i) ++total;
  CHECK(total == 0x10001);
  FINISH();
  return 0;
}
