// SPDX-License-Identifier: MIT
// The images of FSTENV and FSAVE, in the layouts of real and of protected mode.
#pragma once

#include "sc_models/x87/state.hpp"

namespace seg286::x87 {

inline constexpr unsigned kEnvironmentWords = 7;

void store_environment(const State& state, Words& words);
void load_environment(State& state, const Words& words);
// ST(0) to ST(7), which follow the environment.
void store_registers(const State& state, Words& words);
void load_registers(State& state, const Words& words);

}  // namespace seg286::x87
