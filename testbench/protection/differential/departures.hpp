// SPDX-License-Identifier: MIT
// Which emulator departs from the chip in which way.
#pragma once

#include <string_view>
#include <vector>

#include "testbench/protection/differential/machines.hpp"

namespace seg286::protection {

struct KnownDeparture {
  Departure departure;
  bool of_mame;
  bool of_bochs;
  std::string_view name;  // As in docs/appendix/emulators.md.
};

const std::vector<KnownDeparture>& known_departures();
Departures departures_of(Runner emulator);

// The names of the departures without which the emulator would not end this case with `result`.
std::vector<std::string_view> causes(Runner emulator, const Arena& arena, const Result& result);

// The same case without what only a 386 gives a meaning to: fourth words of descriptors become 0, and system
// types 8 to 15 become type 0.
Arena as_for_386(Arena arena);

}  // namespace seg286::protection
