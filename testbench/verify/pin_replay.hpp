// SPDX-License-Identifier: MIT
// Runs one test on a core of which only the pins can be seen, much as the rig did with the chip. A LOADALL at
// the reset vector sets the registers. After the test, an interrupt handler writes them to a port.
#pragma once

#include "testbench/verify/replay.hpp"

namespace seg286::verify {

// The segments' caches stay hidden. So do all the registers if the test leaves no stack for the interrupt.
void replay_at_pins(Core& core, const Trace& trace, Replay& result);

}  // namespace seg286::verify
