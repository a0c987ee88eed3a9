// SPDX-License-Identifier: MIT
// The exact decimal digits of a binary floating number, by integer arithmetic alone.
#pragma once

#include <stdint.h>

namespace libc {

// significand x 2^power, which need not be normalized.
struct Binary {
  enum class Kind : uint8_t { kFinite, kInfinite, kNan };

  static Binary of(double value);
  static Binary of(long double value);

  uint64_t significand;
  int power;
  bool negative;
  Kind kind;
};

class Digits {
 public:
  // Goes to the first digit that is not 0.
  void start(const Binary& number);
  // The power of ten of that digit; 0 for a zero.
  [[nodiscard]] int exponent() const { return exponent_; }
  int next();
  [[nodiscard]] bool only_zeros_left() const;

 private:
  // Enough for the 4,933 digits of the largest long double, in groups of four.
  static constexpr uint16_t kWords = 1236;

  void place_bits(const Binary& number);
  void scale_groups(int power);
  void load_group();

  // The fraction in binary, with its low word first. Above it the whole part, in base 10,000.
  uint16_t words_[kWords];
  uint16_t low_;  // The fraction's words outside these two are 0.
  uint16_t high_;
  uint16_t point_;
  uint16_t end_;
  uint8_t group_[4];  // With its last digit first.
  uint8_t unread_;
  int exponent_;
};

// The same digits, rounded to nearest with ties to even, and followed by zeros.
class RoundedDigits {
 public:
  // Keeps `count` digits, or with `after_point` that many decimals.
  RoundedDigits(const Binary& number, int count, bool after_point);

  [[nodiscard]] int exponent() const { return exponent_; }
  // How many come before the endless zeros.
  [[nodiscard]] int length() const { return length_; }
  char next();

 private:
  Digits digits_;
  int exponent_;
  int length_ = 0;
  int given_ = 0;
  bool up_ = false;
  bool carried_ = false;
};

}  // namespace libc
