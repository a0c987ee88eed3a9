// SPDX-License-Identifier: MIT
// The known classes of disagreement between the core and an emulator.
#pragma once

#include <string_view>
#include <vector>

#include "testbench/protection/differential/machines.hpp"

namespace seg286::protection {

struct Departure {
  // How much of a result the departure can account for.
  enum class Reach { kAccessedBits, kAnything };

  struct Emulators {
    bool mame;
    bool bochs;
  };

  Emulators emulators;
  Situation situation;
  std::string_view name;  // As in docs/reference/protected-mode.md, which gives the manual's word on it.
  Reach reach = Reach::kAnything;

  bool is_of(Runner emulator) const { return emulator == Runner::kMame ? emulators.mame : emulators.bochs; }
};

const std::vector<Departure>& departures();

// The emulator's departures whose situation arose in this case, and which could cause this disagreement.
std::vector<const Departure*> explain(Runner emulator, const Case& item, const Result& core,
                                      const Result& other);

}  // namespace seg286::protection
