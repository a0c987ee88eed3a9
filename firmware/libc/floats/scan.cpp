// SPDX-License-Identifier: MIT
// Decimal text to floating numbers. The 80287 gives a long double that is off by a few units in its last
// place. That settles the rounding to float or double, unless it lies very near the middle between two; then
// the text is compared with the exact digits of that middle.
#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "firmware/libc/floats/conversions.hpp"
#include "firmware/libc/magnitude.hpp"

namespace libc {
namespace {

constexpr int kBeyondAnyExponent = 5000;

struct Decimal {
  // The middle between two doubles has at most 767 digits. Of those beyond, it only matters whether all are
  // 0.
  static constexpr int kMostDigits = 770;

  uint8_t digits[kMostDigits];
  int count;
  int exponent;  // The power of ten of the first digit, which is not 0.
  Binary::Kind kind;
  bool negative;
};

bool take_word(Source& source, const char* word) {
  while (*word != '\0' && source.take(*word)) ++word;
  return *word == '\0';
}

// These three give what scan_float() does.
size_t read_name(Source& source, Decimal& decimal) {
  decimal.kind = (source.peek() | 0x20) == 'n' ? Binary::Kind::kNan : Binary::Kind::kInfinite;
  if (!take_word(source, decimal.kind == Binary::Kind::kNan ? "nan" : "inf")) return 0;
  const size_t end = source.taken;
  return decimal.kind == Binary::Kind::kInfinite && take_word(source, "inity") ? source.taken : end;
}

size_t read_significand(Source& source, Decimal& decimal, long& exponent) {
  bool any = false;
  for (bool fraction = false;; source.advance()) {
    const int letter = source.peek();
    if (letter == '.' && !fraction) {
      fraction = true;
      continue;
    }
    if (isdigit(letter) == 0) return any ? source.taken : 0;
    any = true;
    if (decimal.count == 0 && letter == '0') {
      if (fraction) --exponent;
      continue;
    }
    if (!fraction) ++exponent;
    if (decimal.count < Decimal::kMostDigits) decimal.digits[decimal.count++] = 0;
    decimal.digits[decimal.count - 1] |= letter - '0';
  }
}

size_t read_decimal(Source& source, Decimal& decimal) {
  decimal.negative = source.take_sign();
  decimal.count = 0;
  if (isalpha(source.peek()) != 0) return read_name(source, decimal);
  decimal.kind = Binary::Kind::kFinite;
  long exponent = -1;
  size_t end = read_significand(source, decimal, exponent);
  if (end != 0 && source.take('e')) {
    const bool negative = source.take_sign();
    long power = 0;
    for (; isdigit(source.peek()) != 0; end = source.taken) {
      if (power < 100000000) power = power * 10 + (source.peek() - '0');
      source.advance();
    }
    exponent += negative ? -power : power;
  }
  if (labs(exponent) > kBeyondAnyExponent) exponent = exponent < 0 ? -kBeyondAnyExponent : kBeyondAnyExponent;
  decimal.exponent = static_cast<int>(exponent);
  return end;
}

long double estimate(const Decimal& decimal) {
  constexpr long double kPowers[] = {1e1L,   1e2L,   1e4L,   1e8L,    1e16L,   1e32L,  1e64L,
                                     1e128L, 1e256L, 1e512L, 1e1024L, 1e2048L, 1e4096L};
  constexpr int kUsefulDigits = 21;
  constexpr int kWholeDigits = 18;
  if (decimal.kind != Binary::Kind::kFinite)
    return decimal.kind == Binary::Kind::kNan ? __builtin_nanl("") : __builtin_infl();
  Magnitude whole{{}, 4};
  int used = 0;
  while (used < decimal.count && used < kWholeDigits) whole.append(10, decimal.digits[used++]);
  auto value = static_cast<long double>(__builtin_bit_cast(int64_t, whole.word));
  while (used < decimal.count && used < kUsefulDigits) value = value * 10 + decimal.digits[used++];
  const int power = decimal.exponent + 1 - used;
  // The powers go in together, with one rounding, unless their product would overflow.
  long double scale = 1;
  const long double* factor = kPowers;
  for (unsigned rest = abs(power); rest != 0; rest >>= 1U, ++factor) {
    if (rest == 1 && scale > 1e800L) {
      value = power < 0 ? value / scale : value * scale;
      scale = 1;
    }
    if ((rest & 1U) != 0) scale *= *factor;
  }
  return power < 0 ? value / scale : value * scale;
}

[[gnu::noinline]] int compare_exactly(const Decimal& decimal, const Binary& number) {
  Digits digits;
  digits.start(number);
  if (decimal.exponent != digits.exponent()) return decimal.exponent - digits.exponent();
  for (int index = 0; index < decimal.count; ++index) {
    const int order = decimal.digits[index] - digits.next();
    if (order != 0) return order;
  }
  return digits.only_zeros_left() ? 0 : -1;
}

// The bits of a positive float or double, whose significand has `bits` places.
uint64_t round_to_format(const Decimal& decimal, const Binary& estimated, int bits, int most_exponent) {
  constexpr uint64_t kHalf = uint64_t{1} << 63U;
  constexpr uint64_t kMostError = 32;
  const uint64_t infinity = static_cast<uint64_t>(2 * most_exponent + 1) << (bits - 1);
  if (estimated.kind == Binary::Kind::kNan) return infinity | infinity >> 1U;
  const int exponent = estimated.power + 63;
  if (exponent > most_exponent) return infinity;
  const int field = exponent + most_exponent - 1;  // One short, for the integer bit is added to it.
  const int kept = field < 0 ? bits + field : bits;
  if (kept < -1) return 0;
  const uint64_t below = kept > 0 ? estimated.significand >> (64 - kept) : 0;
  const uint64_t rest = kept < 0 ? estimated.significand >> 1U : estimated.significand << kept;
  bool up = rest > kHalf;
  if ((up ? rest - kHalf : kHalf - rest) >> (kept < 0 ? 0 : kept) <= kMostError) {
    const int order =
        compare_exactly(decimal, {2 * below + 1, exponent - kept, false, Binary::Kind::kFinite});
    up = order > 0 || (order == 0 && below % 2 != 0);
  }
  return (static_cast<uint64_t>(field < 0 ? 0 : field) << (bits - 1)) + below + (up ? 1 : 0);
}

template <class Real>
Real read_real(const char* text, char** end) {
  Source source{nullptr, text};
  while (isspace(source.peek()) != 0) source.advance();
  Real value = 0;
  const size_t length = scan_float(source, &value, sizeof value);
  if (end != nullptr) *end = const_cast<char*>(text + length);
  return value;
}

}  // namespace

size_t scan_float(Source& source, void* place, uint8_t bytes) {
  Decimal decimal;
  const size_t end = read_decimal(source, decimal);
  if (end == 0 || place == nullptr) return end;
  const long double value = estimate(decimal);
  auto* const words = static_cast<uint16_t*>(place);
  uint16_t& top = words[bytes / 2 - 1];
  uint16_t exponent_bits = 0x7FFF;
  if (bytes == sizeof value) {
    memcpy(place, &value, sizeof value);
  } else {
    const bool is_float = bytes == sizeof(float);
    const uint64_t bits =
        round_to_format(decimal, Binary::of(value), is_float ? 24 : 53, is_float ? 127 : 1023);
    memcpy(place, &bits, bytes);
    exponent_bits = is_float ? 0x7F80 : 0x7FF0;
  }
  const uint16_t field = top & exponent_bits;
  if (decimal.count != 0 && (field == 0 || field == exponent_bits)) errno = ERANGE;
  if (decimal.negative) top |= 0x8000U;
  return end;
}

}  // namespace libc

float strtof(const char* text, char** end) { return libc::read_real<float>(text, end); }
double strtod(const char* text, char** end) { return libc::read_real<double>(text, end); }
long double strtold(const char* text, char** end) { return libc::read_real<long double>(text, end); }
double atof(const char* text) { return strtod(text, nullptr); }
