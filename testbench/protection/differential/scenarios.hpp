// SPDX-License-Identifier: MIT
// The kinds of random case.
#pragma once

#include <optional>
#include <string_view>

#include "testbench/protection/differential/builder.hpp"

namespace seg286::protection {

inline constexpr unsigned kScenarioCount = 16;

// Builds that scenario, or one that it draws, and returns its name.
std::string_view build_scenario(Builder& builder, std::optional<unsigned> wanted);

// Sends `vector`, raised at `level` in the TSS at `task`, to a handler in the arena instead of its catcher.
void build_handler(Builder& builder, Byte vector, unsigned level, Word task);

}  // namespace seg286::protection
