// SPDX-License-Identifier: MIT
// Between a test's registers and the core's record of them.
#pragma once

#include "testbench/verify/trace.hpp"

namespace seg286::verify {

// In real mode the bases follow from the selectors. In protected mode, CPL is the DPL in the cache of SS.
CpuState initial_state_of(const Trace& trace);
Registers registers_of(CpuState state);
SystemState system_of(const CpuState& state);

}  // namespace seg286::verify
