// SPDX-License-Identifier: MIT
// The three machines that run a differential ROM: the core, MAME's IBM AT, and Bochs.
#pragma once

#include <string>
#include <vector>

#include "testbench/protection/differential/case.hpp"
#include "testbench/protection/differential/rom.hpp"

namespace seg286::protection {

enum class Runner { kCore, kMame, kBochs };

std::string name_of(Runner runner);
bool is_installed(Runner runner);

// What the ROM writes to port E9h. Bochs adds messages of its own.
std::string run_rom(Runner runner, const Rom& rom);

// One result for each case, from as few ROMs as will hold them.
std::vector<Result> run_cases(Runner runner, const std::vector<const Arena*>& cases);

}  // namespace seg286::protection
