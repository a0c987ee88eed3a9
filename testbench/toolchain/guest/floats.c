/* SPDX-License-Identifier: MIT
 * float, double and long double. The expected values are exact, or are the compiler's own folding.
 * Only seg286-cc can read this file. */
#include <float.h>
#include <stdarg.h>

#include "check.h"

_Static_assert(sizeof(float) == 4 && sizeof(double) == 8 && sizeof(long double) == 10 && LDBL_MANT_DIG == 64,
               "the floating types");

#define ARITHMETIC(name, type)                                                                            \
  NOINLINE static type name##_blend(char tag, type a, int n, type b) { return tag * a - b / n; }          \
  static void name(void) {                                                                                \
    const type one = HIDE((type)1), three = HIDE((type)3), zero = HIDE((type)0);                          \
    const type infinite = one / zero, invalid = zero / zero;                                              \
    CHECK(one / three == (type)1 / 3 && three - one == 2 && one + three * three == 10);                   \
    CHECK(one<three && one <= one && three> one && !(one >= three) && one != three);                      \
    CHECK(-infinite<-one && infinite> three && -zero == zero && __builtin_signbit(-zero));                \
    CHECK(invalid != invalid && !(invalid < one) && !(invalid >= one) && !(invalid == one));              \
    CHECK(__builtin_isunordered(one, invalid) && !__builtin_islessgreater(invalid, one));                 \
    CHECK(__builtin_isnan(invalid) && __builtin_isinf(infinite) && !__builtin_isfinite(infinite));        \
    CHECK(__builtin_isnormal(three) && !__builtin_isnormal(zero) && !__builtin_isnan(infinite));          \
    CHECK((int)(-three / 2) == -1 && (long)(three * 100000 + one / 2) == 300000);                         \
    CHECK((unsigned)(three * 20000) == 60000 && (signed char)-three == -3);                               \
    CHECK((unsigned long)(three * 0x40000000) == 0xC0000000 && (long long)(three * 0x1p40) == 3LL << 40); \
    CHECK((unsigned long long)(three * 0x1p62) == 3ULL << 62);                                            \
    CHECK((type)HIDE(60000U) == 60000 && (type)HIDE(0xC0000000) == 0x3p30 && (type)HIDE(-7L) == -7);      \
    CHECK((type)HIDE(3ULL << 62) == 0x3p62 && (type)HIDE((unsigned char)200) == 200);                     \
    CHECK(name##_blend(2, three, HIDE(4), one) == 5.75 && HIDE(&name##_blend)(1, one, 1, three) == -2);   \
    type a = one, b = three;                                                                              \
    for (int round = HIDE(5); round > 0; --round) {                                                       \
      const type kept = a;                                                                                \
      a = b;                                                                                              \
      b = kept;                                                                                           \
    }                                                                                                     \
    CHECK(a == 3 && b == 1 && (a > b ? a : b) == 3);                                                      \
  }

ARITHMETIC(singles, float)
ARITHMETIC(doubles, double)
ARITHMETIC(extendeds, long double)

NOINLINE static long double sum(int count, ...) {
  va_list list;
  va_start(list, count);
  long double total = va_arg(list, long double);
  while (count-- > 0) total += va_arg(list, double);
  va_end(list);
  return total;
}

struct Point {
  float x, y;
};
NOINLINE static struct Point turned(struct Point in) { return (struct Point){-in.y, in.x}; }
NOINLINE static _Complex double squared(_Complex double z) { return z * z; }
NOINLINE static double counted(int* calls) { return ++*calls; }

double table[3] = {0.5, -1e300, 3};
double __far distant[2];

int main(void) {
  singles();
  doubles();
  extendeds();
  CHECK(HIDE(16777216.0F) + 1 == 16777216.0F && HIDE(0x1p53) + 1 == 0x1p53 && HIDE(0x1p53L) + 1 > 0x1p53L);
  CHECK((float)HIDE(0.1) == 0.1F && HIDE(0.1F) != HIDE(0.1) && HIDE(DBL_MAX) * 2 > DBL_MAX);
  CHECK(__builtin_fabs(HIDE(-2.5)) == 2.5 && __builtin_copysign(HIDE(2.0), HIDE(-0.0)) == -2);
  CHECK(sum(2, 1.5L, HIDE(0.25F), 4.0) == 5.75 && turned((struct Point){HIDE(1), 2}).x == -2);
  const _Complex double z = squared(__builtin_complex(HIDE(1.0), 2.0));
  CHECK(__real__ z == -3 && __imag__ z == 4);
  for (int i = 0; i < 2; ++i) HIDE(&distant[0])[i] = table[HIDE(i)] * 2;
  CHECK(HIDE(&distant[0])[0] + distant[0] == 2 && distant[1] == -2e300);
  int calls = 0;
  while (calls < 20) HIDE (&counted)(&calls); /* unused results must not fill the 80287's stack */
  CHECK(counted(&calls) == 21);
  FINISH();
  return 0;
}
