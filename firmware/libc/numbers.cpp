// SPDX-License-Identifier: MIT
// Reading integers, arithmetic on them, and random numbers.
#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <stdint.h>
#include <stdlib.h>

#include "firmware/libc/magnitude.hpp"

namespace {

// `most` is the largest result. It is that of a signed type unless all its bits are set.
template <class Unsigned>
Unsigned read_number(const char* text, char** end, int base, Unsigned most) {
  const char* after = text;
  while (isspace(*text) != 0) ++text;
  const bool negative = *text == '-';
  if (negative || *text == '+') ++text;
  if ((base == 0 || base == 16) && text[0] == '0' && tolower(text[1]) == 'x' && isxdigit(text[2]) != 0) {
    text += 2;
    base = 16;
  }
  if (base == 0) base = *text == '0' ? 8 : 10;
  if (base < 2 || base > 36) {
    errno = EINVAL;
    base = 0;
  }
  libc::Magnitude digits{{}, sizeof(Unsigned) / 2};
  bool overflow = false;
  for (; libc::digit_value(*text) < base; after = ++text)
    overflow |= digits.append(base, libc::digit_value(*text));
  if (end != nullptr) *end = const_cast<char*>(after);
  Unsigned magnitude;
  __builtin_memcpy(&magnitude, digits.word, sizeof magnitude);
  if (negative && most + 1 != 0) ++most;
  if (!overflow && magnitude <= most) return negative ? -magnitude : magnitude;
  errno = ERANGE;
  return most;
}

uint32_t random_state = 1;

}  // namespace

unsigned long strtoul(const char* text, char** end, int base) {
  return read_number(text, end, base, ULONG_MAX);
}
long strtol(const char* text, char** end, int base) {
  return read_number<unsigned long>(text, end, base, LONG_MAX);
}
unsigned long long strtoull(const char* text, char** end, int base) {
  return read_number(text, end, base, ULLONG_MAX);
}
long long strtoll(const char* text, char** end, int base) {
  return read_number<unsigned long long>(text, end, base, LLONG_MAX);
}

long long atoll(const char* text) { return strtoll(text, nullptr, 10); }
long atol(const char* text) { return strtol(text, nullptr, 10); }
int atoi(const char* text) { return static_cast<int>(atol(text)); }
int abs(int number) { return number < 0 ? -number : number; }
long labs(long number) { return number < 0 ? -number : number; }
long long llabs(long long number) { return number < 0 ? -number : number; }
div_t div(int dividend, int divisor) { return {dividend / divisor, dividend % divisor}; }
ldiv_t ldiv(long dividend, long divisor) { return {dividend / divisor, dividend % divisor}; }

void srand(unsigned seed) { random_state = seed; }

int rand() {
  random_state = random_state * 1103515245 + 12345;
  return static_cast<int>(random_state >> 16U) & RAND_MAX;
}
