// SPDX-License-Identifier: MIT
#include "sc_models/x87/formats.hpp"

#include <array>
#include <optional>

#include "sc_models/x87/number.hpp"

namespace seg286::x87 {
namespace {

constexpr Range kShortRange{24, -126, 127};
constexpr Range kLongRange{53, -1022, 1023};
constexpr unsigned kDecimalDigits = 18;
constexpr std::uint64_t kMostDecimal = 999'999'999'999'999'999;
constexpr std::uint16_t kSignBit = 0x8000;

std::uint64_t join_words(const std::uint16_t* words, unsigned count) {
  std::uint64_t bits = 0;
  while (count-- != 0) bits = bits << 16U | words[count];
  return bits;
}

void split_words(std::uint64_t bits, std::uint16_t* words, unsigned count) {
  for (unsigned index = 0; index < count; ++index, bits >>= 16U)
    words[index] = static_cast<std::uint16_t>(bits);
}

Real from_magnitude(std::uint64_t magnitude, bool negative) {
  if (magnitude == 0) return Real::zero(negative);
  const int zeros = __builtin_clzll(magnitude);
  return {magnitude << zeros, static_cast<std::uint16_t>(Real::kBias + 63 - zeros), negative};
}

// A denormal becomes the unnormal of the same value.
Real load_real(const std::uint16_t* words, unsigned count, const Range& range, Context& context) {
  const std::uint64_t bits = join_words(words, count);
  const bool negative = (words[count - 1] & kSignBit) != 0;
  const int all_ones = 2 * range.most_exponent + 1;
  const int field = static_cast<int>(bits >> (range.bits - 1)) & all_ones;
  const std::uint64_t fraction = bits << (64 - range.bits) & ~Real::kIntegerBit;
  if (field == all_ones) return {Real::kIntegerBit | fraction, Real::kSpecialExponent, negative};
  if (field != 0) {
    const auto biased = static_cast<std::uint16_t>(field - range.most_exponent + Real::kBias);
    return {Real::kIntegerBit | fraction, biased, negative};
  }
  if (fraction == 0) return Real::zero(negative);
  context.raise(kDenormal);
  return {fraction, static_cast<std::uint16_t>(range.least_exponent + Real::kBias), negative};
}

// An infinity or a NaN is only cut short. An unnormal is invalid unless it is small enough to underflow.
void store_real(Real value, std::uint16_t* words, unsigned count, const Range& range, Context& context) {
  const Number number(value);
  if (value.is_unnormal() && number.exponent() >= range.least_exponent) value = context.invalid();
  std::uint64_t significand = value.significand;
  std::uint64_t field = value.is_special() ? 2 * range.most_exponent + 1 : 0;
  if (!value.is_special() && !value.is_zero()) {
    const Rounded rounded = number.fit(context, range);
    significand = rounded.significand;
    if ((significand & Real::kIntegerBit) != 0) field = rounded.exponent + range.most_exponent;
  }
  split_words(field << (range.bits - 1) | (significand & ~Real::kIntegerBit) >> (64 - range.bits), words,
              count);
  if (value.negative) words[count - 1] |= kSignBit;
}

// Nothing after an invalid operation.
std::optional<std::uint64_t> rounded_magnitude(const Real& value, std::uint64_t most, Context& context) {
  Number number(value);
  const bool inexact = number.round_to_integer(context.rounding());
  mpfr_abs(number, number, MPFR_RNDZ);
  const std::uint64_t magnitude = mpfr_get_uj(number, MPFR_RNDZ);  // Saturates.
  if (value.is_special() || value.is_unnormalized() || magnitude > most) {
    context.raise(kInvalid);
    return std::nullopt;
  }
  if (inexact) context.raise(kInexact);
  return magnitude;
}

void store_integer(const Real& value, std::uint16_t* words, unsigned count, Context& context) {
  const std::uint64_t indefinite = std::uint64_t{1} << (16 * count - 1);
  const auto magnitude = rounded_magnitude(value, value.negative ? indefinite : indefinite - 1, context);
  split_words(value.negative ? 0 - magnitude.value_or(indefinite) : magnitude.value_or(indefinite), words,
              count);
}

Real load_decimal(const std::uint16_t* words) {
  std::uint64_t magnitude = 0;
  for (unsigned digit = kDecimalDigits; digit-- != 0;)
    magnitude = magnitude * 10 + (words[digit / 4] >> (digit % 4 * 4) & 15U);
  return from_magnitude(magnitude, (words[4] & kSignBit) != 0);
}

void store_decimal(const Real& value, std::uint16_t* words, Context& context) {
  auto rest = rounded_magnitude(value, kMostDecimal, context);
  split_words(rest ? 0 : Real::indefinite().significand, words, 4);
  words[4] = value.negative ? kSignBit : 0;
  if (!rest) words[4] = 0xFFFF;
  for (unsigned digit = 0; rest.value_or(0) != 0; ++digit, *rest /= 10)
    words[digit / 4] |= *rest % 10 << (digit % 4 * 4);
}

}  // namespace

unsigned words_in(Format format) {
  constexpr std::array<unsigned, 8> kWords{0, 1, 2, 4, 2, 4, 5, 5};
  return kWords[static_cast<unsigned>(format)];
}

Real from_integer(std::int64_t value) {
  const auto bits = static_cast<std::uint64_t>(value);
  return from_magnitude(value < 0 ? 0 - bits : bits, value < 0);
}

Real load(Format format, const std::uint16_t* words, Context& context) {
  const unsigned count = words_in(format);
  switch (format) {
    case Format::kShortReal:
      return load_real(words, count, kShortRange, context);
    case Format::kLongReal:
      return load_real(words, count, kLongRange, context);
    case Format::kTemporaryReal:
      return {join_words(words, 4), static_cast<std::uint16_t>(words[4] & ~kSignBit),
              (words[4] & kSignBit) != 0};
    case Format::kDecimal:
      return load_decimal(words);
    case Format::kWordInteger:
      return from_integer(static_cast<std::int16_t>(words[0]));
    case Format::kShortInteger:
      return from_integer(static_cast<std::int32_t>(join_words(words, count)));
    default:
      return from_integer(static_cast<std::int64_t>(join_words(words, count)));
  }
}

void store(Format format, const Real& value, std::uint16_t* words, Context& context) {
  const unsigned count = words_in(format);
  switch (format) {
    case Format::kShortReal:
      return store_real(value, words, count, kShortRange, context);
    case Format::kLongReal:
      return store_real(value, words, count, kLongRange, context);
    case Format::kTemporaryReal:
      words[4] = value.biased_exponent | (value.negative ? kSignBit : 0);
      return split_words(value.significand, words, 4);
    case Format::kDecimal:
      return store_decimal(value, words, context);
    default:
      return store_integer(value, words, count, context);
  }
}

}  // namespace seg286::x87
