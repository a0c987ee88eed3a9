// SPDX-License-Identifier: MIT
// What a process should look like when exec has given it a new program, from the header and the segment
// table of the x.out file as they crossed the bus.
#pragma once

#include <vector>

#include "testbench/scoreboard/host_traffic.hpp"

namespace seg286::scoreboard {

// Bytes that the kernel may have written in a segment, and that the model takes as it finds them.
struct Delivery {
  Address start;
  Size bytes = 0;
};

struct ProgramStart {
  Layout layout;
  bool large_text = false;
  std::vector<Delivery> loaded;  // All else is zero, but for the arguments on the stack.
};

// The stack's top depends on the arguments, so it is the kernel's, checked as far as the header allows.
ProgramStart expected_start(const HostTraffic& traffic, Size stack_top);

}  // namespace seg286::scoreboard
