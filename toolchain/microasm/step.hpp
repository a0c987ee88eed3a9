// SPDX-License-Identifier: MIT
// One line of register transfers as one micro-instruction. docs/maintain/architecture.md has the language.
#pragma once

#include <string>

#include "toolchain/microasm/package.hpp"

namespace seg286::microasm {

struct Step {
  Record word;        // A uop_t, complete but for its target.
  std::string label;  // The target, if there is one.
  bool falls_through = true;
};

// Throws Error for clauses that are unknown, or that cannot share a clock.
Step parse_step(const Package& package, const std::string& text);

}  // namespace seg286::microasm
