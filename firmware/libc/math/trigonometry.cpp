// SPDX-License-Identifier: MIT
// The circular functions and their inverses. The 80287 has only a tangent, up to an eighth of a turn, and an
// arctangent for the same range.
#include <math.h>

#include "firmware/libc/floats/digits.hpp"
#include "firmware/libc/magnitude.hpp"
#include "firmware/libc/math/x87.hpp"

namespace math = libc::math;
using math::Real;

namespace {

// quarters x pi/2 + rest, with the rest within pi/4.
struct Angle {
  unsigned quarters;
  Real rest;
};

// The fraction 2/pi, with its high word first.
constexpr uint16_t kTwoOverPi[] = {
    0xA2F9, 0x836E, 0x4E44, 0x1529, 0xFC27, 0x57D1, 0xF534, 0xDDC0, 0xDB62, 0x9599, 0x3C43, 0x9041, 0xFE51,
    0x63AB, 0xDEBB, 0xC561, 0xB724, 0x6E3A, 0x424D, 0xD2E0, 0x0649, 0x2EEA, 0x09D1, 0x921C, 0xFE1D, 0xEB1C,
    0xB129, 0xA73E, 0xE882, 0x35F5, 0x2EBB, 0x4484, 0xE99C, 0x7026, 0xB45F, 0x7E41, 0x3991, 0xD639, 0x8353,
    0x39F4, 0x9C84, 0x5F8B, 0xBDF9, 0x283B, 0x1FF8, 0x97FF, 0xDE05, 0x980F, 0xEF2F, 0x118B, 0x5A0A, 0x6D1F,
    0x6D36, 0x7ECF, 0x27CB, 0x09B7, 0x4F46, 0x3F66, 0x9E5F, 0xEA2D, 0x7527, 0xBAC7, 0xEBE5, 0xF17B, 0x3D07,
    0x39F7, 0x8A52, 0x92EA, 0x6BFB, 0x5FB1, 0x1F8D, 0x5D08, 0x5603, 0x3046};

// Multiplies by those words of 2/pi that bear on the last whole word of the product and the nine below it.
Angle reduce_large(double x) {
  constexpr int kProductWords = 10;
  constexpr int kFactorWords = 5;
  const auto number = libc::Binary::of(x);
  uint16_t factor[kFactorWords];
  __builtin_memcpy(factor, &number.significand, sizeof number.significand);
  factor[kFactorWords - 1] = libc::multiply_words(factor, kFactorWords - 1, 1U << (number.power & 15));
  uint16_t product[kProductWords] = {};
  for (int word = 0; word < kFactorWords; ++word) {
    uint32_t sum = 0;
    for (int place = 0; place < kProductWords; ++place) {
      const int index = (number.power >> 4) + word + kProductWords - 2 - place;
      sum = (sum >> 16U) + product[place] + (index < 0 ? 0 : uint32_t{factor[word]} * kTwoOverPi[index]);
      product[place] = static_cast<uint16_t>(sum);
    }
  }
  const bool from_above = product[kProductWords - 2] >= 0x8000;
  Real fraction = 0;
  for (int place = 0; place < kProductWords - 1; ++place)
    fraction = (fraction + (from_above ? 0xFFFFU - product[place] : product[place])) * 0x1p-16L;
  return {product[kProductWords - 1] + (from_above ? 1U : 0U),
          (from_above ? -fraction : fraction) * (math::kPi / 2)};
}

// For x >= 0.
Angle reduce(double x) {
  // pi/2 in three parts, of which the first two have exact products with a count below 2^20.
  constexpr Real kParts[] = {0xc90fdaa2216p-43L, 0x8c234c4c662p-87L, 0x8b80dc1cd129024ep-151L};
  if (x >= 0x1p20) return reduce_large(x);
  Real rest = math::widen(x);
  if (rest <= math::kPi / 4) return {0, rest};
  const Real count = math::nearest(rest * (2 / math::kPi));
  for (const Real part : kParts) rest -= count * part;
  return {static_cast<unsigned>(static_cast<long>(count)), rest};
}

// Some point in the angle's direction.
struct Point {
  Real x;
  Real y;
};

Point direction(double angle) {
  const Angle reduced = reduce(__builtin_fabs(angle));
  const Real size = math::absolute(reduced.rest);
  Real x = 1;
  Real y = size;
  if (size > 0x1p-33L)
    asm("fld tword %2\n fptan\n fstp tword %0\n fstp tword %1\n fwait" : "=m"(x), "=m"(y) : "m"(size));
  Point point{x, math::with_sign_of(y, reduced.rest)};
  if ((reduced.quarters & 1U) != 0) point = {-point.y, point.x};
  if ((reduced.quarters & 2U) != 0) point = {-point.x, -point.y};
  if (__builtin_signbit(angle) != 0) point.y = -point.y;
  return point;
}

Real distance(const Point& point) { return math::root(point.x * point.x + point.y * point.y); }

double without_angle(double x) { return math::is_nan(x) ? x : math::domain_error(); }

// For 0 <= rise < run.
Real shallow_angle(Real rise, Real run) {
  return __builtin_isinf(run) != 0 ? 0 : X87_ON_TWO("fpatan", run, rise);
}

double angle_of(Real y, Real x) {
  const Real rise = math::absolute(y);
  const Real run = math::absolute(x);
  Real angle = rise == 0 ? 0 : math::kPi / 4;
  if (rise < run) angle = shallow_angle(rise, run);
  if (rise > run) angle = math::kPi / 2 - shallow_angle(run, rise);
  return static_cast<double>(math::with_sign_of(__builtin_signbit(x) != 0 ? math::kPi - angle : angle, y));
}

Real other_side(Real side) { return math::root((1 - side) * (1 + side)); }

}  // namespace

double sin(double x) {
  if (!math::is_finite(x)) return without_angle(x);
  const Point point = direction(x);
  return static_cast<double>(point.y / distance(point));
}

double cos(double x) {
  if (!math::is_finite(x)) return without_angle(x);
  const Point point = direction(x);
  return static_cast<double>(point.x / distance(point));
}

double tan(double x) {
  if (!math::is_finite(x)) return without_angle(x);
  const Point point = direction(x);
  return static_cast<double>(point.y / point.x);
}

double atan(double x) { return math::is_nan(x) ? x : angle_of(math::widen(x), 1); }

double atan2(double x, double y) {
  return math::is_nan(x) || math::is_nan(y) ? x + y : angle_of(math::widen(x), math::widen(y));
}

double asin(double x) {
  const Real side = math::widen(x);
  return math::absolute(side) <= 1 ? angle_of(side, other_side(side)) : without_angle(x);
}

double acos(double x) {
  const Real side = math::widen(x);
  return math::absolute(side) <= 1 ? angle_of(other_side(side), side) : without_angle(x);
}
