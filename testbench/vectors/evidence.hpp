// SPDX-License-Identifier: MIT
// What a test rests on, from the doubts that the oracle met in it.
#pragma once

#include "testbench/protection/oracle/doubt.hpp"
#include "testbench/verify/trace.hpp"

namespace seg286::vectors {

// Names the weakest evidence for the state and for the clocks.
verify::Provenance provenance_of(const protection::Doubts& doubts);
bool assumes_state(const protection::Doubts& doubts);

}  // namespace seg286::vectors
