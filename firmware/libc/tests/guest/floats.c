/* SPDX-License-Identifier: MIT
 * Floating numbers as text, and <math.h>. */
#include <errno.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "portable.h"

static void parse(const char* text) {
  char* end = NULL;
  errno = 0;
  const double value = strtod(text, &end);
  const int out_of_range = errno == ERANGE;
  const float single = strtof(text, NULL);
  uint32_t bits;
  memcpy(&bits, &single, sizeof bits);
  print_bits(value);
  printf("%lx %d %d\n", (unsigned long)bits, (int)(end - text), out_of_range);
}

static void convert_edges(void) {
  static const char* const kTexts[] = {"0",
                                       " -0.0e9",
                                       ".",
                                       "1e",
                                       "+.5E+1x",
                                       "1e400",
                                       "-1e-400",
                                       "1e-99999999999",
                                       "infinity",
                                       "-INFx",
                                       "nan",
                                       "no",
                                       "16777217",
                                       "9007199254740993",
                                       "9007199254740993.000000000000000000000001",
                                       "1e23",
                                       "3.4028236e38",
                                       "0.000000000000000000000000000000000000000000000700649232162408536",
                                       "2.4703282292062328e-324",
                                       "1.7976931348623159e308"};
  static const double kValues[] = {0,         -0.0,     0.5,  1.5,    2.5,  0.05,
                                   9.9999996, 999999.5, 1e-5, 0.0001, 1e15, HUGE_VAL};
  for (size_t index = 0; index < COUNT_OF(kTexts); ++index) parse(kTexts[index]);
  for (size_t index = 0; index < COUNT_OF(kValues); ++index) {
    const double value = kValues[index];
    printf("%f %.0f %#.0e %g %010.1G\n", value, value, value, value, value);
  }
  float single = 0;
  double wide = 0;
  long double widest = 0;
  printf("%d", sscanf("1.25 -3e2,0.375", "%4f%lg,%Le", &single, &wide, &widest));
  printf(" %g %g %Lg %.20Lg %g\n", single, wide, widest, 1.0L / 3, DBL_MIN / 1024);
}

void convert_floats(int rounds) {
  static const char* const kFormats[] = {"%*.*f", "%+*.*e", "%0*.*g", "% #*.*E"};
  char text[140];
  convert_edges();
  for (int round = 0; round < rounds; ++round) {
    const double value = random_double(round % 16 == 15 ? 1023 : 40);
    const char* const format = kFormats[random_below(COUNT_OF(kFormats))];
    const int width = (int)random_below(50) - 25;
    printf(" %d ", printf(format, width, (int)random_below(22) - 1, value));
    sprintf(text, "%.*e", (int)random_below(20), value);
    parse(text);
    if (round % 4 != 0) continue;
    /* The middle between two doubles, or a little beside it. */
    int power = 0;
    frexp(value, &power);
    sprintf(text, "%.*Le", round % 8 == 0 ? 100 : 24, value + (long double)ldexp(1, power - 54));
    parse(text);
  }
}

static void report(const char* name, double x, double y, double result) {
  const int error = errno;
  printf("%s ", name);
  print_bits(x);
  print_bits(y);
  print_bits(isnan(result) ? NAN : result);
  /* Whether an underflow sets errno is each library's choice. */
  printf("%d\n", fabs(result) < DBL_MIN ? 0 : (error == EDOM) + 2 * (error == ERANGE));
  errno = 0;
}

static double split_fraction(double x) {
  double whole;
  return modf(x, &whole);
}

static double split_and_join(double x) {
  int power;
  const double fraction = frexp(x, &power);
  return ldexp(fraction, power + 3);
}

static double single_root(double x) { return sqrtf((float)fmin(fabs(x) + 1, 1e30)); }

/* On the host, the value comes from the function for long double, since some for double err by 2 units. */
#ifdef __SEG286__
#define NAMED(name) {#name, name, NULL}
#else
#define NAMED(name) {#name, name, name##l}
#endif
#define PLAIN(name) {#name, name, NULL}

static void apply_all(double x, double y) {
  static const struct {
    const char* name;
    double (*function)(double);
    long double (*finer)(long double);
  } kOfOne[] = {NAMED(acos),       NAMED(asin),  NAMED(atan),  NAMED(cbrt),           NAMED(ceil),
                NAMED(cos),        NAMED(cosh),  NAMED(exp),   NAMED(exp2),           NAMED(expm1),
                NAMED(floor),      NAMED(log),   NAMED(log10), NAMED(log1p),          NAMED(log2),
                NAMED(rint),       NAMED(round), NAMED(sin),   NAMED(sinh),           PLAIN(sqrt),
                NAMED(tan),        NAMED(tanh),  NAMED(trunc), PLAIN(split_fraction), PLAIN(split_and_join),
                PLAIN(single_root)};
  for (size_t index = 0; index < COUNT_OF(kOfOne); ++index) {
    const double result = kOfOne[index].function(x);
    report(kOfOne[index].name, x, 0, kOfOne[index].finer == NULL ? result : (double)kOfOne[index].finer(x));
  }
  report("atan2", x, y, atan2(x, y));
  report("fmod", x, y, fmod(x, y));
  report("hypot", x, y, hypot(x, y));
  report("pow", x, y, pow(x, y));
  report("pow", fabs(x), y, pow(fabs(x), y));
}

void do_mathematics(int rounds) {
  static const double kEdges[] = {-0.0,      -1,  HUGE_VAL, -3,   1e-310, 1,    NAN, 0,
                                  -HUGE_VAL, 0.5, M_PI,     1e22, 710,    -745, 10,  2};
  errno = 0;
  for (int round = 0; round < rounds; ++round) {
    const unsigned edge = round / 2;
    if (round % 2 == 0 && edge < COUNT_OF(kEdges) * COUNT_OF(kEdges)) {
      apply_all(kEdges[edge % COUNT_OF(kEdges)],
                kEdges[(edge + 1 + edge / COUNT_OF(kEdges)) % COUNT_OF(kEdges)]);
    } else {
      const double x = random_double((unsigned[]){1, 4, 10, 60, 1022}[random_below(5)]);
      apply_all(x, random_double(8));
    }
  }
}
