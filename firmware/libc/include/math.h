/* SPDX-License-Identifier: MIT
 * Mathematics on the 80287. Each function also has a version for float, whose name ends in f. */
#ifndef SEG286_MATH_H
#define SEG286_MATH_H

#include <sys/cdefs.h>

#define HUGE_VAL __builtin_huge_val()
#define HUGE_VALF __builtin_huge_valf()

#if !defined(__STRICT_ANSI__) || defined(__STDC_VERSION__) || defined(__cplusplus)
#define INFINITY __builtin_inff()
#define NAN __builtin_nanf("")
#define FP_NAN 0
#define FP_INFINITE 1
#define FP_ZERO 2
#define FP_SUBNORMAL 3
#define FP_NORMAL 4
typedef float float_t;
typedef double double_t;
#ifndef __cplusplus
#define fpclassify(x) __builtin_fpclassify(FP_NAN, FP_INFINITE, FP_NORMAL, FP_SUBNORMAL, FP_ZERO, x)
#define isfinite(x) __builtin_isfinite(x)
#define isinf(x) __builtin_isinf(x)
#define isnan(x) __builtin_isnan(x)
#define isnormal(x) __builtin_isnormal(x)
#define signbit(x) __builtin_signbit(x)
#endif
#endif

#if !defined(__STRICT_ANSI__) || defined(__cplusplus)
#define HUGE __FLT_MAX__
#define M_E 2.718281828459045235
#define M_LOG2E 1.442695040888963407
#define M_LOG10E 0.434294481903251828
#define M_LN2 0.693147180559945309
#define M_LN10 2.302585092994045684
#define M_PI 3.141592653589793238
#define M_PI_2 1.570796326794896619
#define M_PI_4 0.785398163397448310
#define M_1_PI 0.318309886183790672
#define M_2_PI 0.636619772367581343
#define M_2_SQRTPI 1.128379167095512574
#define M_SQRT2 1.414213562373095049
#define M_SQRT1_2 0.707106781186547524
#endif

/* The functions of one argument and of two, for whatever is said of them all. */
/* clang-format off */
#define __MATH_OF_ONE(F) \
  F(acos) F(asin) F(atan) F(cbrt) F(ceil) F(cos) F(cosh) F(exp) F(exp2) F(expm1) F(fabs) F(floor) F(log) \
  F(log10) F(log1p) F(log2) F(rint) F(round) F(sin) F(sinh) F(sqrt) F(tan) F(tanh) F(trunc)
#define __MATH_OF_TWO(F) F(atan2) F(copysign) F(fmax) F(fmin) F(fmod) F(hypot) F(pow)
/* clang-format on */
#define __DECLARE_OF_ONE(name) \
  double name(double x);       \
  float name##f(float x);
#define __DECLARE_OF_TWO(name)     \
  double name(double x, double y); \
  float name##f(float x, float y);

__BEGIN_DECLS
__MATH_OF_ONE(__DECLARE_OF_ONE)
__MATH_OF_TWO(__DECLARE_OF_TWO)
double frexp(double x, int* power);
float frexpf(float x, int* power);
double ldexp(double x, int power);
float ldexpf(float x, int power);
double modf(double x, double* whole);
float modff(float x, float* whole);
long lround(double x);
long double fabsl(long double x);
__END_DECLS

#ifdef __cplusplus
template <class T>
int fpclassify(T x) {
  return __builtin_fpclassify(FP_NAN, FP_INFINITE, FP_NORMAL, FP_SUBNORMAL, FP_ZERO, x * 1.0F);
}
template <class T>
bool isfinite(T x) {
  return __builtin_isfinite(x * 1.0F);
}
template <class T>
bool isinf(T x) {
  return __builtin_isinf(x * 1.0F);
}
template <class T>
bool isnan(T x) {
  return __builtin_isnan(x * 1.0F);
}
template <class T>
bool isnormal(T x) {
  return __builtin_isnormal(x * 1.0F);
}
template <class T>
bool signbit(T x) {
  return __builtin_signbit(static_cast<long double>(x));
}
#endif

#endif
