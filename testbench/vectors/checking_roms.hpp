// SPDX-License-Identifier: MIT
// Packs the cases of a form into ROMs that check themselves. checker.asm describes their records.
#pragma once

#include "testbench/protection/differential/rom.hpp"
#include "testbench/vectors/harvest.hpp"

namespace seg286::vectors {

// As few as will hold them. A case that should end in a shutdown is left out, since only some boards then
// reset the processor.
std::vector<protection::Rom> checking_roms(const std::string& name, const Form& form);

}  // namespace seg286::vectors
