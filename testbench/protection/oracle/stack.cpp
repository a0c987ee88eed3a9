// SPDX-License-Identifier: MIT
// Follows appendix B under PUSH, PUSHA, POPA and ENTER, with the chip's order of words.
#include "testbench/protection/oracle/stack.hpp"

namespace seg286::protection::oracle {
namespace {

constexpr unsigned kAllRegisterBytes = 16;

void require_stack(const Machine& m, bool holds, Word named = 0) {
  if (!holds && m.departs(Departure::kStackFaultLacksExt)) throw Fault{kSsFault, 0};
  m.require(holds, kSsFault, named);
}

}  // namespace

void Stack::push(Machine& m, Word value) {
  sp -= 2;
  require_stack(m, within(segment, sp, 2), named);
  m.memory.set_word(segment.base + sp, value);
}

Word peek(Machine& m, unsigned offset) {
  return m.memory.word(translate(m, kSs, m.sp() + offset, 2, Use::kRead));
}

void push(Machine& m, Word value) { push(m, Frame{value}); }

void push(Machine& m, const Frame& frame) {
  Stack stack = Stack::of(m);
  for (const Word word : frame) {
    stack.push(m, word);
    if (m.departs(Departure::kWholeFrameFirst)) m.sp() = stack.sp;
  }
  m.sp() = stack.sp;
}

// It refuses an SP of 0, and of a frame that wraps around it checks only the top.
void require_whole_frame(Machine& m, unsigned bytes) {
  const SegmentState& stack = m.cpu.segments[kSs];
  const bool top_fits = m.sp() != 0 && (Rights{stack.access}.expand_down() || m.sp() - 1 <= stack.limit);
  require_stack(m, m.sp() < bytes ? top_fits : within(stack, m.sp() - bytes, bytes));
}

void push_all_registers(Machine& m) {
  if (m.departs(Departure::kWholeFrameFirst)) require_whole_frame(m, kAllRegisterBytes);
  if (m.departs(Departure::kPushaDownward)) {
    push(m, Frame(m.cpu.regs.begin(), m.cpu.regs.end()));
    return;
  }
  for (unsigned number = 8; number-- > 0;) {
    Stack{m.cpu.segments[kSs], static_cast<Word>(m.sp() - 2 * number)}.push(m, m.cpu.regs[number]);
  }
  m.sp() -= kAllRegisterBytes;
}

// AX's word is read first, and reaches AX once the next read, DI's, has passed.
void pop_all_registers(Machine& m) {
  const auto word_of = [&](unsigned number) { return peek(m, 2 * (7 - number)); };
  if (m.departs(Departure::kWholeFrameFirst)) translate(m, kSs, m.sp(), kAllRegisterBytes, Use::kRead);
  for (unsigned number = 0; number < 8 && m.departs(Departure::kPopaWhole); ++number) word_of(number);
  const Word ax = word_of(kAx);
  for (unsigned number = kDi; number > kAx; --number) {
    m.note(Doubt::kPopaCut, number < kSp && !within(m.cpu.segments[kSs], m.sp() + 2 * (7 - number), 2));
    const Word value = word_of(number);
    m.cpu.regs[kAx] = ax;
    if (number != kSp) m.cpu.regs[number] = value;
  }
  m.sp() += kAllRegisterBytes;
}

void make_frame(Machine& m, Word bytes, Byte level) {
  level %= 32;
  m.note(Doubt::kEnterClocks);
  Stack stack = Stack::of(m);
  stack.push(m, m.cpu.regs[kBp]);
  const Word frame = stack.sp;
  if (m.departs(Departure::kEnterUnchecked)) {
    m.cpu.regs[kBp] = frame;
    m.sp() = frame - bytes;
    for (unsigned i = 1; i < level; ++i)
      push(m, m.memory.word(translate(m, kSs, frame - 2 * i, 2, Use::kRead)));
    if (level > 0) push(m, frame);
    return;
  }
  for (unsigned i = 1; i < level; ++i) {
    stack.push(m, m.memory.word(translate(m, kSs, m.cpu.regs[kBp] - 2 * i, 2, Use::kRead)));
  }
  if (level > 0) stack.push(m, frame);
  const Word sp = stack.sp - bytes;
  m.note(Doubt::kEnterAtLimit, within(stack.segment, sp, 1) != within(stack.segment, sp, 2));
  m.require(within(stack.segment, sp, m.departs(Departure::kEnterChecksWord) ? 2 : 1), kSsFault);
  m.cpu.regs[kBp] = frame;
  m.sp() = sp;
}

}  // namespace seg286::protection::oracle
