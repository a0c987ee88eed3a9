// SPDX-License-Identifier: MIT
// The functions for float, by way of those for double.
#include <errno.h>
#include <math.h>
#include <stdint.h>

namespace {

// A denormal float would load as an unnormal, which the 80287 does not store as a double.
double doubled(float x) {
  const auto bits = __builtin_bit_cast(int32_t, x);
  if ((bits & 0x7F800000) != 0) return x;
  const double magnitude = static_cast<double>(bits & 0x007FFFFF) * 0x1p-149;
  return bits < 0 ? -magnitude : magnitude;
}

float halved(double x) {
  const auto result = static_cast<float>(x);
  if (x != 0 && __builtin_isfinite(x) != 0 && (result == 0 || __builtin_isinf(result) != 0)) errno = ERANGE;
  return result;
}

}  // namespace

#define DEFINE_OF_ONE(name) \
  float name##f(float x) { return halved(name(doubled(x))); }
#define DEFINE_OF_TWO(name) \
  float name##f(float x, float y) { return halved(name(doubled(x), doubled(y))); }
__MATH_OF_ONE(DEFINE_OF_ONE)
__MATH_OF_TWO(DEFINE_OF_TWO)

float frexpf(float x, int* power) { return static_cast<float>(frexp(doubled(x), power)); }
float ldexpf(float x, int power) { return halved(ldexp(doubled(x), power)); }

float modff(float x, float* whole) {
  double wide = 0;
  const double fraction = modf(doubled(x), &wide);
  *whole = static_cast<float>(wide);
  return static_cast<float>(fraction);
}
