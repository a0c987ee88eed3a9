// SPDX-License-Identifier: MIT
// A saved state as a file. docs/use/boot.md has the format.
#pragma once

#include <string>

#include "sc_models/devices/archive.hpp"

namespace seg286 {

std::string encode_state(const StateFields& fields);
// Throws StateError with the cause.
StateFields decode_state(const std::vector<std::uint8_t>& file);

}  // namespace seg286
