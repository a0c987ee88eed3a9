// SPDX-License-Identifier: MIT
// The 80287's operations on values. Each gives the masked response to the exceptions that it raises.
#pragma once

#include <cstdint>
#include <optional>
#include <utility>

#include "sc_models/x87/context.hpp"

namespace seg286::x87 {

// If either is a NaN: an invalid operation, whose result is the NaN of larger magnitude.
std::optional<Real> nan_among(const Real& a, const Real& b, Context& context);

// These five follow the precision control.
Real add(const Real& a, const Real& b, Context& context);
Real subtract(const Real& a, const Real& b, Context& context);
Real multiply(const Real& a, const Real& b, Context& context);
Real divide(const Real& a, const Real& b, Context& context);
Real square_root(const Real& a, Context& context);

Real round_to_integer(const Real& a, Context& context);
Real scale(const Real& a, const Real& power, Context& context);
// The exponent, then the significand.
std::pair<Real, Real> extract(const Real& a, Context& context);
// One step of FPREM, and its condition codes.
std::pair<Real, std::uint16_t> partial_remainder(const Real& a, const Real& b, Context& context);

// These two give condition codes.
std::uint16_t compare(const Real& a, const Real& b, Context& context);
std::uint16_t examine(const Real& a, bool empty);
inline constexpr std::uint16_t kUnordered = kC3 | kC2 | kC0;

}  // namespace seg286::x87
