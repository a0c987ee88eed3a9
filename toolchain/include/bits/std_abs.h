// SPDX-License-Identifier: MIT
// The overloads of std::abs. libstdc++'s own version looks past our <stdlib.h> for the host's.
#pragma once

#include <stdlib.h>

namespace std {
using ::abs;
inline long abs(long number) { return ::labs(number); }
inline long long abs(long long number) { return ::llabs(number); }
inline float abs(float number) { return __builtin_fabsf(number); }
inline double abs(double number) { return __builtin_fabs(number); }
inline long double abs(long double number) { return __builtin_fabsl(number); }
}  // namespace std
