// SPDX-License-Identifier: MIT
// Cuts one instruction out of a random case, as a test that stands alone. The oracle gives its final state
// and the core its clocks.
#pragma once

#include <optional>

#include "sc_models/cpu/core.hpp"
#include "testbench/protection/oracle/machine.hpp"
#include "testbench/vectors/forms.hpp"
#include "testbench/verify/trace.hpp"

namespace seg286::vectors {

// Runs an instruction and the single step that may follow it. The machine's faults, doubts and delivery are
// then those of this step alone.
void run_step(protection::oracle::Machine& machine);

// What the machine was about to run. Nothing if it lies outside the case's memory or beyond the limit of CS.
std::optional<Instruction> instruction_of(const protection::oracle::Machine& before,
                                          const protection::oracle::Machine& after);

// Nothing if no INT 3 can follow the instruction. Throws std::logic_error if the core and the oracle
// disagree.
std::optional<verify::Trace> make_test(Core& core, const protection::oracle::Machine& before,
                                       const protection::oracle::Machine& after,
                                       const Instruction& instruction);

}  // namespace seg286::vectors
