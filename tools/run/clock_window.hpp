// SPDX-License-Identifier: MIT
// A range of clocks, as the command line spells it.
#pragma once

#include <cstdint>
#include <limits>
#include <string>

#include "support/cli/options.hpp"

namespace seg286 {

// Both ends belong to it.
struct ClockWindow {
  std::uint64_t first = 0;
  std::uint64_t last = std::numeric_limits<std::uint64_t>::max();

  [[nodiscard]] bool contains(std::uint64_t clock) const { return clock >= first && clock <= last; }

  // FIRST:LAST, of which either may be left out.
  static ClockWindow parse(const std::string& text) {
    const std::size_t colon = text.find(':');
    if (colon == std::string::npos) throw cli::UsageError("'" + text + "' is not FIRST:LAST");
    ClockWindow window;
    if (colon != 0) window.first = cli::parse_number(text.substr(0, colon));
    if (colon + 1 != text.size()) window.last = cli::parse_number(text.substr(colon + 1));
    if (window.last < window.first) throw cli::UsageError("'" + text + "' ends before it begins");
    return window;
  }
};

}  // namespace seg286
