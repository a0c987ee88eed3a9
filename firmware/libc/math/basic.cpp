// SPDX-License-Identifier: MIT
// Rounding, remainders, roots, and the parts of a number.
#include <math.h>
#include <time.h>

#include "firmware/libc/math/x87.hpp"

namespace math = libc::math;
using math::Real;

namespace {

enum Control : uint16_t { kDown = 0x0400, kUp = 0x0800, kChop = 0x0C00, kRoundingBits = 0x0C00 };
constexpr uint16_t kDoublePrecision = 0x0200;
constexpr uint16_t kPrecisionBits = 0x0300;

// Changes a field of the control word for as long as it lives.
class ControlField {
 public:
  ControlField(uint16_t field, uint16_t value) {
    asm volatile("fstcw %0\n fwait" : "=m"(kept_) : : "memory");
    load((kept_ & ~field) | value);
  }
  ~ControlField() { load(kept_); }

 private:
  static void load(uint16_t word) { asm volatile("fldcw %0\n fwait" : : "m"(word) : "memory"); }

  uint16_t kept_;
};

double rounded(double x, Control direction) {
  const ControlField rounding(kRoundingBits, direction);
  double whole;
  asm volatile("fld qword %1\n frndint\n fstp qword %0\n fwait" : "=m"(whole) : "m"(x) : "memory");
  return whole;
}

}  // namespace

Real math::widen(double x) {
  const auto bits = __builtin_bit_cast(int64_t, x);
  if ((bits & 0x7FF0000000000000) != 0) return x;
  const Real magnitude = static_cast<Real>(bits & 0x000FFFFFFFFFFFFF) * 0x1p-1074L;
  return bits < 0 ? -magnitude : magnitude;
}

double math::narrow(Real x) {
  const auto result = static_cast<double>(x);
  if (x != 0 && (result == 0 || !is_finite(result))) errno = ERANGE;
  return result;
}

Real math::remainder_of(Real x, Real y) {
  constexpr uint16_t kIncomplete = 0x0400;
  for (;;) {
    Real rest;
    uint16_t status;
    asm("fld tword %3\n fld tword %2\n fprem\n fstsw %1\n fstp tword %0\n fstp st0"
        : "=m"(rest), "=m"(status)
        : "m"(x), "m"(y));
    if ((status & kIncomplete) == 0) return rest;
    x = rest;
  }
}

double fabs(double x) { return __builtin_fabs(x); }
long double fabsl(long double x) { return math::absolute(x); }
double copysign(double x, double y) { return __builtin_copysign(x, y); }
double fmax(double x, double y) { return x < y || math::is_nan(x) ? y : x; }
double fmin(double x, double y) { return y < x || math::is_nan(x) ? y : x; }

double floor(double x) { return rounded(x, kDown); }
double ceil(double x) { return rounded(x, kUp); }
double trunc(double x) { return rounded(x, kChop); }
double rint(double x) { return static_cast<double>(math::nearest(x)); }

double round(double x) {
  const double whole = rounded(x, kChop);
  return __builtin_fabs(x - whole) >= 0.5 ? whole + __builtin_copysign(1, x) : whole;
}

long lround(double x) { return static_cast<long>(round(x)); }

double modf(double x, double* whole) {
  *whole = rounded(x, kChop);
  return __builtin_copysign(__builtin_isinf(x) != 0 ? 0 : static_cast<double>(math::widen(x) - *whole), x);
}

double fmod(double x, double y) {
  if (math::is_nan(x) || math::is_nan(y)) return x + y;
  if (y == 0 || !math::is_finite(x)) return math::domain_error();
  return math::is_finite(y) ? static_cast<double>(math::remainder_of(math::widen(x), math::widen(y))) : x;
}

double frexp(double x, int* power) {
  *power = 0;
  if (x == 0 || !math::is_finite(x)) return x;
  const Real wide = math::widen(x);
  *power = static_cast<int>(X87_ON_ONE("fxtract\n fstp st0", wide)) + 1;
  return static_cast<double>(math::scaled(wide, -*power));
}

double ldexp(double x, int power) {
  constexpr int kBeyondAnyRange = 2200;
  if (!math::is_finite(x)) return x;
  if (power > kBeyondAnyRange) power = kBeyondAnyRange;
  return math::narrow(math::scaled(math::widen(x), power < -kBeyondAnyRange ? -kBeyondAnyRange : power));
}

// Rounded once, at the precision of a double.
double sqrt(double x) {
  if (x < 0) return math::domain_error();
  const Real wide = math::widen(x);
  const ControlField precision(kPrecisionBits, kDoublePrecision);
  double root;
  asm volatile("fld tword %1\n fsqrt\n fstp qword %0\n fwait" : "=m"(root) : "m"(wide) : "memory");
  return root;
}

double hypot(double x, double y) {
  if (__builtin_isinf(x) != 0 || __builtin_isinf(y) != 0) return HUGE_VAL;
  if (math::is_nan(x) || math::is_nan(y)) return x + y;
  const Real across = math::widen(x);
  const Real up = math::widen(y);
  return math::narrow(math::root(across * across + up * up));
}

// Here, so that programs that only tell the time have no floating point.
double difftime(time_t later, time_t earlier) {
  return static_cast<double>(later) - static_cast<double>(earlier);
}
