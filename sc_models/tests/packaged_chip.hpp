// SPDX-License-Identifier: MIT
// Runs a ROM on rtl/pins/seg286_chip.sv, inside packaged_chip.sv.
#pragma once

#include <cstdint>
#include <vector>

namespace seg286::test {

struct PackagedRun {
  int status = -1;  // What was written to port F4h.
  std::uint64_t clk_cycles = 0;
  unsigned wrong_levels = 0;  // Bits: 1 in reset, 2 BHE# when idle, 4 the address when idle.
};

// With a `hold_period`, HOLD is high for the first 11 CLK cycles of every so many.
PackagedRun run_packaged_chip(const std::vector<std::uint8_t>& rom, unsigned wait_states,
                              unsigned hold_period = 0);

}  // namespace seg286::test
