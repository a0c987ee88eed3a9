// SPDX-License-Identifier: MIT
// Powers, logarithms and the hyperbolic functions.
#include <math.h>

#include "firmware/libc/math/x87.hpp"

namespace math = libc::math;
using math::Real;

namespace {

// No double has a logarithm as large, and every long double within it is normal.
constexpr Real kMostPower = 2000;
// Within this of 1, FYL2XP1 is defined and more exact than FYL2X.
constexpr Real kNearOne = 0.29L;

Real limited(Real x) { return math::absolute(x) > kMostPower ? math::with_sign_of(kMostPower, x) : x; }

// 2^x - 1, for |x| <= 1/2.
Real power_less_one(Real x) {
  const Real rise = X87_ON_ONE("f2xm1", math::absolute(x));
  return x < 0 ? -rise / (rise + 1) : rise;
}

Real power_of_two(Real x) {
  x = limited(x);
  const Real whole = math::nearest(x);
  return math::scaled(power_less_one(x - whole) + 1, whole);
}

Real exponential(Real x) {
  // ln 2 in two parts, of which the first has an exact product with `whole`.
  constexpr Real kLn2High = 0x1.62e42fefa38p-1L;
  constexpr Real kLn2Low = 0x1.ef35793c7673007e5ed5e81e69p-45L;
  x = limited(x);
  const Real whole = math::nearest(x * math::kLog2E);
  return math::scaled(power_of_two((x - whole * kLn2High - whole * kLn2Low) * math::kLog2E), whole);
}

Real exponential_less_one(Real x) {
  return math::absolute(x) < 0.34L ? power_less_one(x * math::kLog2E) : exponential(x) - 1;
}

Real times_log2_of_one_plus(Real factor, Real x) { return X87_ON_TWO("fyl2xp1", x, factor); }

Real times_log2(Real factor, Real x) {
  return math::absolute(x - 1) < kNearOne ? times_log2_of_one_plus(factor, x - 1)
                                          : X87_ON_TWO("fyl2x", x, factor);
}

double logarithm(double x, Real factor) {
  if (x < 0) return math::domain_error();
  if (x == 0) return math::pole(true);
  return math::is_finite(x) ? static_cast<double>(times_log2(factor, math::widen(x))) : x;
}

// By multiplying, so that a result that can be exact is.
Real whole_power(Real base, int power) {
  Real product = 1;
  for (unsigned rest = power < 0 ? -power : power; rest != 0; rest >>= 1U, base *= base) {
    if ((rest & 1U) != 0) product *= base;
  }
  return power < 0 ? 1 / product : product;
}

// For a base and a power that are finite and not 0.
Real positive_power(Real base, Real power, bool whole) {
  constexpr Real kMostByMultiplying = 256;
  const Real exponent = times_log2(power, base);
  if (math::absolute(exponent) > kMostPower) return power_of_two(exponent);
  if (whole && math::absolute(power) <= kMostByMultiplying) return whole_power(base, static_cast<int>(power));
  // The whole part of the base's logarithm has an exact product with the power.
  const Real twos = math::nearest(exponent / power);
  return power_of_two(power * twos - math::nearest(power * twos) +
                      times_log2(power, math::scaled(base, -twos))) *
         math::scaled(1, math::nearest(power * twos));
}

}  // namespace

double exp(double x) {
  if (!math::is_finite(x)) return x < 0 ? 0 : x;
  return math::narrow(exponential(math::widen(x)));
}

double exp2(double x) {
  if (!math::is_finite(x)) return x < 0 ? 0 : x;
  return math::narrow(power_of_two(math::widen(x)));
}

double expm1(double x) {
  if (!math::is_finite(x) || x == 0) return x < 0 ? -1 : x;
  return math::narrow(exponential_less_one(math::widen(x)));
}

double log(double x) { return logarithm(x, math::kLn2); }
double log2(double x) { return logarithm(x, 1); }
double log10(double x) { return logarithm(x, 0.301029995663981195213738894724493027L); }

double log1p(double x) {
  if (x <= -1 || !math::is_finite(x)) return logarithm(x + 1, math::kLn2);
  const Real wide = math::widen(x);
  return static_cast<double>(math::absolute(wide) < kNearOne ? times_log2_of_one_plus(math::kLn2, wide)
                                                             : times_log2(math::kLn2, wide + 1));
}

double pow(double x, double y) {
  if (y == 0 || x == 1) return 1;
  if (math::is_nan(x) || math::is_nan(y)) return x + y;
  const Real base = math::absolute(math::widen(x));
  if (!math::is_finite(y)) {
    if (base == 1) return 1;
    return (base > 1) == (y > 0) ? HUGE_VAL : 0;
  }
  const Real power = math::widen(y);
  const bool whole = math::nearest(power) == power;
  const bool negative = __builtin_signbit(x) != 0 && whole && math::nearest(power / 2) != power / 2;
  if (x == 0 && y < 0) return math::pole(negative);
  double result = x == 0 || y < 0 ? 0 : HUGE_VAL;
  if (x != 0 && math::is_finite(x)) {
    if (x < 0 && !whole) return math::domain_error();
    result = math::narrow(positive_power(base, power, whole));
  }
  return negative ? -result : result;
}

double cbrt(double x) {
  if (x == 0 || !math::is_finite(x)) return x;
  const Real cube = math::absolute(math::widen(x));
  const Real guess = power_of_two(times_log2(1, cube) / 3);
  return static_cast<double>(math::with_sign_of(guess + (cube / (guess * guess) - guess) / 3, x));
}

double sinh(double x) {
  if (!math::is_finite(x)) return x;
  const Real rise = exponential_less_one(math::absolute(math::widen(x)));
  return math::narrow(math::with_sign_of((rise + rise / (rise + 1)) / 2, x));
}

double cosh(double x) {
  if (!math::is_finite(x)) return __builtin_fabs(x);
  const Real growth = exponential(math::widen(x));
  return math::narrow((growth + 1 / growth) / 2);
}

double tanh(double x) {
  if (math::is_nan(x)) return x;
  const Real rise = exponential_less_one(2 * math::absolute(math::widen(x)));
  return static_cast<double>(math::with_sign_of(rise / (rise + 2), x));
}
