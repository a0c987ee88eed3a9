// SPDX-License-Identifier: MIT
// Text and numbers for a program that is booted from a disk.
#pragma once

#include <stdint.h>

namespace seg286::text {

// The program defines where characters go.
void put(char character);

inline void print(const char* text) {
  while (*text != 0) put(*text++);
}

inline void print_hex(uint16_t number) {
  for (int shift = 12; shift >= 0; shift -= 4) put("0123456789ABCDEF"[(number >> shift) & 0x0FU]);
}

// With a point before its last `places` digits, and spaces in front to fill `width`.
inline void print_decimal(uint16_t number, int width = 0, int places = 0) {
  char reversed[8];
  int length = 0;
  for (; number != 0 || length <= places + (places != 0 ? 1 : 0); number /= 10) {
    if (places != 0 && length == places) reversed[length++] = '.';
    reversed[length++] = static_cast<char>('0' + number % 10);
  }
  for (; width > length; --width) put(' ');
  while (length != 0) put(reversed[--length]);
}

}  // namespace seg286::text
