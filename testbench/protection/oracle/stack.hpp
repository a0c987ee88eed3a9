// SPDX-License-Identifier: MIT
// The oracle's stack. The chip checks each word as it goes, so the words before a refused one stay written,
// while SP moves only once the whole instruction has passed.
#pragma once

#include <vector>

#include "testbench/protection/oracle/segments.hpp"

namespace seg286::protection::oracle {

using Frame = std::vector<Word>;  // In the order of pushing.

// A stack that is being filled, and is not the machine's until the caller makes it so.
struct Stack {
  SegmentState segment;
  Word sp = 0;
  Word named = 0;  // The selector in the error code of a refused push.

  static Stack of(const Machine& m) { return {m.cpu.segments[kSs], m.cpu.regs[kSp]}; }
  void push(Machine& m, Word value);
};

// The word `offset` bytes above the top of the stack.
Word peek(Machine& m, unsigned offset);
void push(Machine& m, Word value);
void push(Machine& m, const Frame& frame);
// For Departure::kWholeFrameFirst: MAME's check of the `bytes` below SP.
void require_whole_frame(Machine& m, unsigned bytes);

void push_all_registers(Machine& m);
void pop_all_registers(Machine& m);
// ENTER
void make_frame(Machine& m, Word bytes, Byte level);

}  // namespace seg286::protection::oracle
