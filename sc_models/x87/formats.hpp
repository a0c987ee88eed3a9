// SPDX-License-Identifier: MIT
// The seven formats of numbers in memory.
#pragma once

#include <cstdint>

#include "sc_models/x87/context.hpp"

namespace seg286::x87 {

enum class Format : std::uint8_t {
  kNone,
  kWordInteger,
  kShortInteger,
  kLongInteger,
  kShortReal,
  kLongReal,
  kTemporaryReal,
  kDecimal,
};

unsigned words_in(Format format);
Real load(Format format, const std::uint16_t* words, Context& context);
void store(Format format, const Real& value, std::uint16_t* words, Context& context);

Real from_integer(std::int64_t value);

}  // namespace seg286::x87
