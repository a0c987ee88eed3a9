// SPDX-License-Identifier: MIT
// The 80287's instructions that C cannot express, and the way into and out of its long double. The functions
// of <math.h> work in that precision and round once at the end. They keep every instruction inside the domain
// that Intel gives for it.
#pragma once

#include <errno.h>
#include <stdint.h>

namespace libc::math {

using Real = long double;

inline constexpr Real kPi = 3.14159265358979323846264338327950288L;
inline constexpr Real kLn2 = 0.693147180559945309417232121458176568L;
inline constexpr Real kLog2E = 1.44269504088896340735992468100189214L;

// Runs `code` with x in ST(0), or with y in ST(1) as well. It must leave the result alone on the stack.
#define X87_ON_ONE(code, x)                                                          \
  ({                                                                                 \
    Real top = (x);                                                                  \
    Real answer;                                                                     \
    asm("fld tword %1\n" code "\n fstp tword %0\n fwait" : "=m"(answer) : "m"(top)); \
    answer;                                                                          \
  })
#define X87_ON_TWO(code, x, y)                                          \
  ({                                                                    \
    Real top = (x);                                                     \
    Real below = (y);                                                   \
    Real answer;                                                        \
    asm("fld tword %2\n fld tword %1\n" code "\n fstp tword %0\n fwait" \
        : "=m"(answer)                                                  \
        : "m"(top), "m"(below));                                        \
    answer;                                                             \
  })

inline Real absolute(Real x) { return __builtin_fabsl(x); }
inline Real with_sign_of(Real x, Real sign) { return __builtin_copysignl(x, sign); }
inline Real root(Real x) { return X87_ON_ONE("fsqrt", x); }
// In the program's rounding mode.
inline Real nearest(Real x) { return X87_ON_ONE("frndint", x); }
// `power` is whole and within 16 bits.
inline Real scaled(Real x, Real power) { return X87_ON_TWO("fscale\n fstp st1", x, power); }

inline bool is_nan(double x) { return __builtin_isnan(x) != 0; }
inline bool is_finite(double x) { return __builtin_isfinite(x) != 0; }

// The 80287 loads a denormal as an unnormal, which most of its instructions refuse.
Real widen(double x);
// For a result that is neither 0 nor infinite unless it is exactly so. Sets errno if it does not fit.
double narrow(Real x);
// Exact, with the sign of x. Neither is infinite, and y is not 0.
Real remainder_of(Real x, Real y);

inline double domain_error() {
  errno = EDOM;
  return __builtin_nan("");
}

inline double pole(bool negative) {
  errno = ERANGE;
  return negative ? -__builtin_inf() : __builtin_inf();
}

}  // namespace libc::math
