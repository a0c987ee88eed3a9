// SPDX-License-Identifier: MIT
// An unsigned integer of up to 64 bits that is worked on a word at a time, so that short ones cost little.
#pragma once

#include <stdint.h>

namespace libc {

// In any base up to 36. What is no digit gets a value above them all.
inline int digit_value(int letter) {
  if (letter >= '0' && letter <= '9') return letter - '0';
  letter |= 'a' - 'A';
  return letter >= 'a' && letter <= 'z' ? letter - 'a' + 10 : 36;
}

// On words with the low one first. They give the carry and the remainder.
inline uint16_t multiply_words(uint16_t* words, uint16_t count, uint16_t factor, uint16_t carry = 0) {
  for (; count != 0; --count, ++words) {
    const uint32_t part = uint32_t{*words} * factor + carry;
    *words = static_cast<uint16_t>(part);
    carry = static_cast<uint16_t>(part >> 16U);
  }
  return carry;
}

inline uint16_t divide_words(uint16_t* words, uint16_t count, uint16_t divisor) {
  uint16_t remainder = 0;
  for (uint16_t* word = words + count; word != words;) {
    --word;
    const uint32_t part = uint32_t{remainder} << 16U | *word;
    *word = remainder == 0 ? *word / divisor : static_cast<uint16_t>(part / divisor);
    remainder = static_cast<uint16_t>(part) - *word * divisor;
  }
  return remainder;
}

struct Magnitude {
  uint16_t word[4];
  uint16_t words;

  // True if that overflows.
  bool append(uint16_t base, uint16_t digit) { return multiply_words(word, words, base, digit) != 0; }

  void negate() {
    bool carry = true;
    for (uint16_t index = 0; index < words; ++index) {
      word[index] = ~word[index] + (carry ? 1 : 0);
      carry = carry && word[index] == 0;
    }
  }

  // Drops high words that are 0, and tells whether more than one is left.
  bool is_wide() {
    while (words > 1 && word[words - 1] == 0) --words;
    return words > 1;
  }
};

}  // namespace libc
