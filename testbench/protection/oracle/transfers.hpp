// SPDX-License-Identifier: MIT
// The oracle's far jumps, calls and interrupts. Each starts with IP at the return address.
#pragma once

#include <optional>

#include "testbench/protection/oracle/tasks.hpp"

namespace seg286::protection::oracle {

// JMP with Linkage::kJump, CALL with Linkage::kCall.
void far_transfer(Machine& m, Word selector, Word offset, Linkage linkage);
enum class Origin { kInstruction, kProcessor };
void interrupt(Machine& m, Byte vector, Origin origin, std::optional<Word> error = std::nullopt);

}  // namespace seg286::protection::oracle
