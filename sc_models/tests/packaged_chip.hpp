// SPDX-License-Identifier: MIT
// Runs a ROM on rtl/pins/seg286_chip.sv, inside packaged_chip.sv.
#pragma once

#include <cstdint>
#include <vector>

namespace seg286::test {

struct PackagedRun {
  int status = -1;  // What was written to port F4h.
  std::uint64_t clk_cycles = 0;
};

PackagedRun run_packaged_chip(const std::vector<std::uint8_t>& rom, unsigned wait_states);

}  // namespace seg286::test
