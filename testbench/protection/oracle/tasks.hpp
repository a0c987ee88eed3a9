// SPDX-License-Identifier: MIT
// The oracle's task switches.
#pragma once

#include <optional>

#include "testbench/protection/oracle/segments.hpp"

namespace seg286::protection::oracle {

enum class Linkage { kJump, kCall, kReturn };

void mark_busy(Machine& m, Entry& task);

// JMP or CALL to the TSS that the selector of the instruction or of its task gate names.
void transfer_to_task(Machine& m, Word selector, Linkage linkage);
// Through a task gate in the IDT. `error` goes on the new task's stack.
void interrupt_to_task(Machine& m, Word selector, std::optional<Word> error);
void return_from_task(Machine& m);

}  // namespace seg286::protection::oracle
