// SPDX-License-Identifier: MIT
#include "sc_models/x87/number.hpp"

#include <algorithm>
#include <array>

namespace seg286::x87 {
namespace {

// An unmasked overflow or underflow leaves the result in the register with its exponent moved by this.
constexpr long kExponentWrap = 24576;

mpfr_rnd_t mpfr_mode(Rounding rounding) {
  constexpr std::array<mpfr_rnd_t, 4> kModes{MPFR_RNDN, MPFR_RNDD, MPFR_RNDU, MPFR_RNDZ};
  return kModes[static_cast<unsigned>(rounding)];
}

// Chopping overflows to infinity too. Where the result stays finite, the 80287 reports no overflow.
Rounded masked_overflow(const Rounded& rounded, bool negative, Context& context, const Range& range) {
  if (context.rounding() != (negative ? Rounding::kUp : Rounding::kDown)) {
    context.raise(kOverflow | kInexact);
    return {Real::kIntegerBit, range.most_exponent + 1, true};
  }
  context.raise(context.masks(kOverflow) ? kInexact : kOverflow);
  const bool normal = (rounded.significand & Real::kIntegerBit) != 0;
  return {normal ? ~std::uint64_t{0} << (64 - range.bits) : rounded.significand, range.most_exponent, true};
}

}  // namespace

Number::Number(const Real& real) : Number() {
  mpfr_set_uj_2exp(value_, real.significand, real.exponent() - 63, MPFR_RNDZ);
  mpfr_setsign(value_, value_, real.negative ? 1 : 0, MPFR_RNDZ);
}

// One more bit, set, puts the value strictly between its neighbours of 128 bits, where the true one lies.
void Number::note_cut(int ternary) {
  if (ternary == 0) return;
  mpfr_prec_round(value_, kWorkingBits + 1, MPFR_RNDZ);
  negative() ? mpfr_nextbelow(value_) : mpfr_nextabove(value_);
}

bool Number::round_to_integer(Rounding rounding) {
  return mpfr_rint(value_, value_, mpfr_mode(rounding)) != 0;
}

Rounded Number::round(unsigned bits, long floor, Rounding rounding) const {
  const long place = std::max(exponent(), floor);
  Number units;
  mpfr_set_prec(units, kWorkingBits + 1);
  mpfr_mul_2si(units, value_, bits - 1 - place, MPFR_RNDZ);
  const bool inexact = units.round_to_integer(rounding);
  if (units.exponent() == bits) return {Real::kIntegerBit, place + 1, inexact};
  mpfr_abs(units, units, MPFR_RNDZ);
  return {mpfr_get_uj(units, MPFR_RNDZ) << (64 - bits), place, inexact};
}

// Underflow is reported for every tiny result, exact or not.
Rounded Number::fit(Context& context, const Range& range, long floor) const {
  Rounded rounded = round(range.bits, floor, context.rounding());
  if (rounded.exponent > range.most_exponent) return masked_overflow(rounded, negative(), context, range);
  if (rounded.exponent < range.least_exponent) {
    context.raise(kUnderflow);
    rounded = round(range.bits, range.least_exponent, context.rounding());
  }
  if (rounded.inexact) context.raise(kInexact);
  return rounded;
}

Real Number::to_register(Context& context, unsigned bits, long floor) const {
  if (is_zero() && floor == kNormalized) return Real::zero(negative());
  const Range range{bits, 1 - Real::kBias, Real::kBias};
  const auto encode = [&](const Rounded& rounded, long exponent) -> Real {
    const bool denormal = exponent == range.least_exponent && (rounded.significand & Real::kIntegerBit) == 0;
    return {rounded.significand, static_cast<std::uint16_t>(denormal ? 0 : exponent + Real::kBias),
            negative()};
  };
  if (!context.masks(kOverflow) || !context.masks(kUnderflow)) {
    const long exponent = round(bits, floor, context.rounding()).exponent;
    const bool over = exponent > range.most_exponent && !context.masks(kOverflow);
    if (over || (exponent < range.least_exponent && !context.masks(kUnderflow))) {
      // The precision control does not apply, and no loss of precision is reported.
      context.raise(over ? kOverflow : kUnderflow);
      const Rounded whole = round(64, floor, context.rounding());
      const long wrapped = whole.exponent + (over ? -kExponentWrap : kExponentWrap);
      if (wrapped > range.most_exponent) return Real::infinity(negative());
      return wrapped < range.least_exponent ? Real::zero(negative()) : encode(whole, wrapped);
    }
  }
  const Rounded rounded = fit(context, range, floor);
  return encode(rounded, rounded.exponent);
}

}  // namespace seg286::x87
