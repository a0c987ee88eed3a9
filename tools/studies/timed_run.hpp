// SPDX-License-Identifier: MIT
// One run of an assembled snippet on its stage. The code begins with the offsets of the WAIT that comes just
// before the timed part, and of the end. Both ways to run it give the same clocks, and throw SnippetError if
// it faults, halts or does not end.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <vector>

#include "sc_models/run/run_extension.hpp"
#include "tools/studies/stage.hpp"

namespace seg286::study {

// The fault lies with the snippet.
class SnippetError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct Timing {
  Conditions conditions;
  std::uint64_t clocks = 0;
  Counters counters;  // Good for the data cycles and the descriptor loads.
};

// On the bare core, which is quick to set up.
Timing time_on_bench(const std::vector<std::uint8_t>& code, const Conditions& conditions,
                     std::uint64_t max_clocks);
// On a board with no devices, which has the memory's timing, the refresh and the probes.
Timing time_on_board(const std::vector<std::uint8_t>& code, const Conditions& conditions,
                     RunSettings settings, const std::vector<RunExtension*>& observers);

}  // namespace seg286::study
