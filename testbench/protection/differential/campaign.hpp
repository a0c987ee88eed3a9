// SPDX-License-Identifier: MIT
// Runs a range of random cases on the core and on emulators. The core must always agree with the oracle; an
// emulator may disagree only by giving exactly the result that the oracle gives with that emulator's
// departures.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "testbench/protection/differential/machines.hpp"

namespace seg286::protection {

struct Findings {
  // By a label such as "mame: agrees with the oracle". Those of several ranges add up.
  std::map<std::string, std::uint64_t> counts;
  // Each case that breaks the rule, described in full.
  std::string failures;
};

Findings compare_machines(std::uint32_t seed, std::uint32_t first, std::uint32_t count,
                          const std::vector<Runner>& emulators);

}  // namespace seg286::protection
