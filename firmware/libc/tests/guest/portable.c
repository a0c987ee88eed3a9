/* SPDX-License-Identifier: MIT
 * portable CASE ROUNDS */
#include "portable.h"

#include <stdlib.h>
#include <string.h>

unsigned random_word(void) {
  static uint32_t state = 286;
  state = state * 1664525 + 1013904223;
  return state >> 16;
}

unsigned random_below(unsigned limit) { return random_word() % limit; }

long random_long(void) {
  const uint32_t high = random_word();
  const int32_t bits = (int32_t)(high << 16 | random_word());
  return bits >> random_below(32);
}

double random_double(unsigned spread) {
  uint16_t words[4];
  const unsigned zeros = random_below(2) == 0 ? random_below(4) : 0;
  for (unsigned index = 0; index < 4; ++index) words[index] = index < zeros ? 0 : random_word();
  words[3] = (words[3] & 0x800F) | (1023 - spread + random_below(2 * spread + 1)) << 4;
  double value;
  memcpy(&value, words, sizeof value);
  return value;
}

void print_bits(double value) {
  unsigned long long bits;
  memcpy(&bits, &value, sizeof bits);
  printf("%llx ", bits);
}

int main(int count, char** words) {
  static const struct {
    const char* name;
    void (*body)(int);
  } kCases[] = {{"printf", print_integers}, {"scanf", scan_fields}, {"strings", use_strings},
                {"files", use_files},       {"time", tell_times},   {"floats", convert_floats},
                {"math", do_mathematics}};
  for (size_t index = 0; count == 3 && index < COUNT_OF(kCases); ++index) {
    if (strcmp(words[1], kCases[index].name) != 0) continue;
    kCases[index].body(atoi(words[2]));
    return 0;
  }
  return 2;
}
