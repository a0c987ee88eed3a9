// SPDX-License-Identifier: MIT
// Turns a text screen into a terminal's control sequences, sending only the rows that have changed.
#pragma once

#include <string>
#include <vector>

#include "sc_models/devices/display_adapter.hpp"

namespace seg286::boot {

class ScreenPainter {
 public:
  // A terminal with too few rows shows those about the cursor. `status` gets a row below the screen; with no
  // room there, it hides one only if it is `urgent`, and then takes the cursor.
  std::string paint(const TextScreen& screen, unsigned terminal_rows, const std::string& status, bool urgent);

 private:
  std::vector<std::string> shown_;
  std::string cursor_;
};

}  // namespace seg286::boot
