// SPDX-License-Identifier: MIT
// Shows one test to a person: the registers and bytes that differ, and the chip's clocks beside ours.
#pragma once

#include <string>

#include "testbench/verify/replay.hpp"
#include "testbench/verify/trace.hpp"

namespace seg286::verify {

enum class Detail : std::uint8_t { kState, kFirstDifference, kEveryClock };

std::string explain(const Trace& trace, const Replay& ours, std::uint16_t defined_flags, Detail detail);

}  // namespace seg286::verify
