// SPDX-License-Identifier: MIT
// Finite values in MPFR, and their rounding to the 80287's formats. An operation is worked out to 128 bits
// toward zero and notes whether anything was cut off, so that one later rounding to 64 bits or fewer is
// exact.
#pragma once

#define MPFR_USE_INTMAX_T
#define MPFR_USE_NO_MACRO
#include <cstdint>
// After <cstdint>, as MPFR requires.
#include <mpfr.h>

#include <limits>

#include "sc_models/x87/context.hpp"

namespace seg286::x87 {

// What the rounding needs to know of a format.
struct Range {
  unsigned bits;
  int least_exponent;
  int most_exponent;
};
inline constexpr long kNormalized = std::numeric_limits<int>::min();

// A rounded value: `significand` has the integer bit's place at the top.
struct Rounded {
  std::uint64_t significand;
  long exponent;
  bool inexact;
};

class Number {
 public:
  Number() { mpfr_init2(value_, kWorkingBits); }
  explicit Number(const Real& real);
  Number(const Number&) = delete;
  Number& operator=(const Number&) = delete;
  ~Number() { mpfr_clear(value_); }

  operator mpfr_ptr() { return value_; }
  operator mpfr_srcptr() const { return value_; }
  [[nodiscard]] bool negative() const { return mpfr_signbit(value_) != 0; }
  [[nodiscard]] bool is_zero() const { return mpfr_zero_p(value_) != 0; }
  // Of the leading 1.
  [[nodiscard]] long exponent() const { return is_zero() ? kNormalized : mpfr_get_exp(value_) - 1; }

  // Takes what an MPFR function gave that set this number with MPFR_RNDZ.
  void note_cut(int ternary);
  // Gives whether that changed it.
  bool round_to_integer(Rounding rounding);
  // To `bits` places from an exponent of at least `floor`, so that a high floor leaves leading zeros.
  [[nodiscard]] Rounded round(unsigned bits, long floor, Rounding rounding) const;

  // As a register's contents, with the responses to overflow and underflow. A `floor` makes an unnormal.
  Real to_register(Context& context, unsigned bits = 64, long floor = kNormalized) const;
  // With the masked responses to those two. An infinity has an exponent above the range.
  Rounded fit(Context& context, const Range& range, long floor = kNormalized) const;

 private:
  static constexpr mpfr_prec_t kWorkingBits = 128;

  mpfr_t value_;
};

}  // namespace seg286::x87
