// SPDX-License-Identifier: MIT
// The five transcendental instructions and the seven constants. The results are correctly rounded, where the
// chip's may be off in the last bits. Outside the domains given here the chip's are undefined and it raises
// nothing; ours are still the true values.
#pragma once

#include "sc_models/x87/context.hpp"

namespace seg286::x87 {

Real tangent(const Real& x, Context& context);                                // 0 <= x <= pi/4
Real arctangent(const Real& y, const Real& x, Context& context);              // 0 <= y < x < infinity
Real power_of_two_less_one(const Real& x, Context& context);                  // 0 <= x <= 1/2
Real times_log2(const Real& y, const Real& x, Context& context);              // 0 < x < infinity
Real times_log2_of_one_plus(const Real& y, const Real& x, Context& context);  // |x| < 1 - sqrt(1/2)

// In the order of their opcodes: 1, log2 10, log2 e, pi, log10 2, ln 2, 0. The rounding control has no say.
Real constant(unsigned index);

}  // namespace seg286::x87
