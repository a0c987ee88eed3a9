// SPDX-License-Identifier: MIT
// Follows appendix B under RET and IRET, in the chip's order: the words of IP and CS, CS's checks, IP's
// limit, the words of FLAGS, SP and SS, and SS's checks.
#include "testbench/protection/oracle/returns.hpp"

#include "testbench/protection/oracle/stack.hpp"
#include "testbench/protection/oracle/tasks.hpp"

namespace seg286::protection::oracle {
namespace {

Word frame_word(Machine& m, unsigned offset) {
  m.require(m.sp() + offset <= 0xFFFF || !m.departs(Departure::kReturnFrameFirst), kSsFault);
  return peek(m, offset);
}

Entry check_outer_stack(Machine& m, Word selector, unsigned level, bool with_flags) {
  try {
    return check_stack(m, selector, level, kGp);
  } catch (Fault& fault) {
    if (fault.vector == kSsFault && with_flags && m.departs(Departure::kIretStackAbsentIsNp))
      fault.vector = kNp;
    throw;
  }
}

// No table is read: the rights last loaded decide, even where the register now holds a null selector.
void drop_inner_segments(Machine& m) {
  for (const Segment segment : {kEs, kDs}) {
    const Rights rights{m.cpu.segments[segment].access};
    if (!rights.conforming() && rights.dpl() < m.cpu.cpl) invalidate(m, segment, 0);
  }
}

// `skipped` bytes lie between CS and the outer stack pointer.
void return_to(Machine& m, unsigned skipped, bool with_flags) {
  const Word offset = frame_word(m, 0);
  const Word selector = frame_word(m, 2);
  if (with_flags && m.departs(Departure::kReturnFrameFirst)) frame_word(m, 4);
  const unsigned level = rpl(selector);
  const bool outward = level > m.cpu.cpl;
  m.require(level >= m.cpu.cpl, kGp, selector);
  const Entry code = fetch(m, selector, kGp);
  require_code(m, code, runs_at(code.rights(), level));
  if (!m.departs(Departure::kTargetAfterStack)) m.require(offset <= code.limit, kGp);

  const Word flags = with_flags ? frame_word(m, 4) : 0;
  const Word sp = outward ? frame_word(m, 4 + skipped) + (with_flags ? 0 : skipped) : m.sp() + 4 + skipped;
  const std::optional<Entry> stack =
      outward ? std::optional(check_outer_stack(m, frame_word(m, 6 + skipped), level, with_flags))
              : std::nullopt;
  m.require(offset <= code.limit, kGp);

  if (with_flags) restore_flags(m, flags);
  enter_code(m, code, offset, level);
  m.sp() = sp;
  if (!stack) return;
  install(m, kSs, *stack);
  drop_inner_segments(m);
}

}  // namespace

void far_return(Machine& m, Word parameter_bytes) { return_to(m, parameter_bytes, false); }

void interrupt_return(Machine& m) {
  if (m.flag(flag::kNested)) {
    return_from_task(m);
  } else {
    return_to(m, 2, true);
  }
}

void restore_flags(Machine& m, Word value) {
  Word changed = flag::kDefined;
  if (m.cpu.cpl > 0) changed &= ~flag::kIopl;
  if (flag::iopl(m.cpu.cpl) > (m.cpu.flags & flag::kIopl)) changed &= ~flag::kInterrupt;
  m.cpu.flags = (m.cpu.flags & ~changed) | (value & changed);
  m.flags_loaded();
}

}  // namespace seg286::protection::oracle
