// SPDX-License-Identifier: MIT
#include "firmware/libc/floats/digits.hpp"

#include <string.h>

#include "firmware/libc/magnitude.hpp"

namespace libc {
namespace {

constexpr uint16_t kGroup = 10000;

Binary::Kind special_kind(uint64_t fraction) {
  return fraction == 0 ? Binary::Kind::kInfinite : Binary::Kind::kNan;
}

}  // namespace

Binary Binary::of(double value) {
  constexpr uint64_t kIntegerBit = uint64_t{1} << 52U;
  const auto bits = __builtin_bit_cast(uint64_t, value);
  const auto top = static_cast<uint16_t>(bits >> 48U);
  const int field = top >> 4U & 0x7FF;
  const uint64_t fraction = bits & (kIntegerBit - 1);
  return {field == 0 ? fraction : fraction | kIntegerBit, (field == 0 ? 1 : field) - 1023 - 52, top >= 0x8000,
          field == 0x7FF ? special_kind(fraction) : Kind::kFinite};
}

Binary Binary::of(long double value) {
  struct {
    uint64_t significand;
    uint16_t top;
  } parts;
  __builtin_memcpy(&parts, &value, sizeof parts);
  const int field = parts.top & 0x7FFF;
  return {parts.significand, (field == 0 ? 1 : field) - 16383 - 63, parts.top >= 0x8000,
          field == 0x7FFF ? special_kind(parts.significand << 1U) : Kind::kFinite};
}

// Moves the bits up until the point lies between two words, and turns those above it into groups.
void Digits::place_bits(const Binary& number) {
  constexpr uint16_t kCount = 5;
  const uint16_t places = number.power < 0 ? -number.power : 0;
  point_ = end_ = (places + 15) / 16;
  uint16_t bits[kCount];
  __builtin_memcpy(bits, &number.significand, sizeof number.significand);
  bits[kCount - 1] = multiply_words(bits, kCount - 1, 1U << (16 * point_ - places));
  low_ = 0;
  high_ = point_ < kCount ? point_ : kCount;
  memcpy(words_, bits, high_ * sizeof *bits);
  for (uint16_t top = kCount;;) {
    while (top > high_ && bits[top - 1] == 0) --top;
    if (top == high_) break;
    words_[end_++] = divide_words(bits + high_, top - high_, kGroup);
  }
}

// A number with a positive power has no fraction.
void Digits::scale_groups(int power) {
  constexpr int kMostAtOnce = 13;
  for (; power > 0; power -= kMostAtOnce) {
    const uint16_t factor = 1U << (power < kMostAtOnce ? power : kMostAtOnce);
    uint16_t carry = 0;
    for (uint16_t index = 0; index < end_; ++index) {
      const uint32_t part = uint32_t{words_[index]} * factor + carry;
      carry = static_cast<uint16_t>(part / kGroup);
      words_[index] = static_cast<uint16_t>(part) - carry * kGroup;
    }
    if (carry != 0) words_[end_++] = carry;
  }
}

void Digits::load_group() {
  uint16_t group = 0;
  if (end_ != point_) {
    group = words_[--end_];
  } else {
    while (low_ != high_ && words_[low_] == 0) ++low_;
    group = multiply_words(words_ + low_, high_ - low_, kGroup);
    if (high_ != point_) {
      if (group != 0) words_[high_++] = group;
      group = 0;
    }
  }
  for (unread_ = 0; unread_ < 4; group /= 10) group_[unread_++] = group % 10;
}

void Digits::start(const Binary& number) {
  place_bits(number);
  scale_groups(number.power);
  unread_ = 0;
  exponent_ = 0;
  if (number.significand == 0) return;
  for (exponent_ = 4 * (end_ - point_) - 1;; --exponent_, --unread_) {
    if (unread_ == 0) load_group();
    if (group_[unread_ - 1] != 0) return;
  }
}

int Digits::next() {
  if (unread_ == 0) load_group();
  return group_[--unread_];
}

bool Digits::only_zeros_left() const {
  uint16_t any = 0;
  for (uint16_t index = 0; index < unread_; ++index) any |= group_[index];
  for (uint16_t index = low_; any == 0 && index < high_; ++index) any = words_[index];
  for (uint16_t index = point_; any == 0 && index < end_; ++index) any = words_[index];
  return any == 0;
}

// A first reading finds where the carry stops, so that the digits need not be stored.
RoundedDigits::RoundedDigits(const Binary& number, int count, bool after_point) {
  constexpr int kBeyondAnyDigit = 20000;
  digits_.start(number);
  exponent_ = digits_.exponent();
  if (count > kBeyondAnyDigit) count = kBeyondAnyDigit;
  if (after_point) count += exponent_ + 1;
  if (count < 0) return;
  int digit = 0;
  int before_nines = 0;
  for (int read = 1; read <= count; ++read) {
    digit = digits_.next();
    if (digit != 0) length_ = read;
    if (digit != 9) before_nines = read;
  }
  const int dropped = digits_.next();
  up_ = dropped > 5 || (dropped == 5 && (digit % 2 != 0 || !digits_.only_zeros_left()));
  carried_ = up_ && before_nines == 0;
  if (up_) length_ = carried_ ? 1 : before_nines;
  if (carried_) ++exponent_;
  digits_.start(number);
}

char RoundedDigits::next() {
  if (given_ == length_) return '0';
  const bool last = ++given_ == length_;
  return static_cast<char>(carried_ ? '1' : '0' + digits_.next() + (last && up_ ? 1 : 0));
}

}  // namespace libc
