// SPDX-License-Identifier: MIT
// The SDRAM controller alone, built for 66 MHz, on the model of the chip.
#pragma once

namespace seg286::fpga {

// Makes seeded random accesses at that clock rate, and returns how many reads were wrong. The model's
// complaints are thrown.
unsigned exercise_sdram(double clock_hz, unsigned accesses);

}  // namespace seg286::fpga
