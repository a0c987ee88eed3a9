// SPDX-License-Identifier: MIT
// Follows appendix B under CALL, JMP and INT, but in the chip's order: the target's descriptor, its limit,
// and then the stack.
#include "testbench/protection/oracle/transfers.hpp"

#include "testbench/protection/oracle/stack.hpp"

namespace seg286::protection::oracle {
namespace {

struct Transfer {
  enum class Path { kDirect, kCallGate, kInterruptGate };

  Path path;
  Entry code;
  Word offset;
  Frame frame;
  unsigned parameters = 0;
  unsigned spare_bytes = 0;  // What an emulator wants on the stack beyond the frame.

  bool is_interrupt() const { return path == Path::kInterruptGate; }
  unsigned frame_bytes() const { return 2 * frame.size() + spare_bytes; }
  void require_target(const Machine& m) const { m.require(offset <= code.limit, kGp); }
};

void enter_same_level(Machine& m, const Transfer& transfer) {
  if (transfer.is_interrupt() || !m.departs(Departure::kTargetAfterStack)) transfer.require_target(m);
  const bool gated = transfer.path != Transfer::Path::kDirect;
  if (gated && m.departs(Departure::kWholeFrameFirst) && transfer.frame_bytes() != 0) {
    require_whole_frame(m, transfer.frame_bytes());
    mark_accessed(m, transfer.code);
  }
  const auto enter = [&] {
    enter_code(m, transfer.code, transfer.offset, m.cpu.cpl);
    if (gated && m.departs(Departure::kGateSetsRplToDpl)) {
      m.cpu.segments[kCs].selector = without_rpl(transfer.code.selector) | transfer.code.rights().dpl();
    }
  };
  if (!transfer.is_interrupt() && m.departs(Departure::kCallLoadsCsFirst)) {
    enter();
    if (!gated) m.restart_ip = transfer.offset;
  }
  const Word sp = m.sp();
  push(m, transfer.frame);
  if (transfer.offset > transfer.code.limit) m.sp() = sp;
  transfer.require_target(m);
  enter();
}

Word parameter(Machine& m, unsigned number) {
  const SegmentState& stack = m.cpu.segments[kSs];
  if (m.departs(Departure::kParametersUnchecked)) return m.memory.word(stack.base + m.sp() + 2 * number);
  m.note(Doubt::kParameterBeyondStack, !within(stack, m.sp() + 2 * number, 2));
  return peek(m, 2 * number);
}

void enter_inner_level(Machine& m, const Transfer& transfer) {
  if (!m.departs(Departure::kTargetAfterStack)) transfer.require_target(m);
  const unsigned level = transfer.code.rights().dpl();
  const SegmentState& task = m.cpu.segments[kTr];
  m.require(within(task, tss::stack_pointer(level), 4), kTs, task.selector);
  const Word sp = m.memory.word(task.base + tss::stack_pointer(level));
  const Entry entry = check_stack(m, m.memory.word(task.base + tss::stack_selector(level)), level, kTs);
  if (transfer.is_interrupt()) transfer.require_target(m);
  if (m.departs(Departure::kWholeFrameFirst)) {
    const unsigned bytes = 4 + 2 * transfer.parameters + transfer.frame_bytes();
    m.require(within(entry.cache(), sp - bytes, bytes), kSsFault);
  }

  Stack stack = {entry.cache(), sp, entry.selector};
  stack.push(m, m.cpu.segments[kSs].selector);
  stack.push(m, m.sp());
  for (unsigned i = transfer.parameters; i-- > 0;) stack.push(m, parameter(m, i));
  for (const Word word : transfer.frame) stack.push(m, word);
  transfer.require_target(m);
  install(m, kSs, entry);
  m.sp() = stack.sp;
  enter_code(m, transfer.code, transfer.offset, level);
}

void enter_through_gate(Machine& m, const Transfer& transfer) {
  if (runs_at(transfer.code.rights(), m.cpu.cpl)) {
    enter_same_level(m, transfer);
  } else {
    enter_inner_level(m, transfer);
  }
}

bool may_call(const Machine& m, Rights target) { return target.code() && target.dpl() <= m.cpu.cpl; }

void pass_call_gate(Machine& m, const Entry& gate, Linkage linkage, const Frame& frame) {
  Transfer transfer = {Transfer::Path::kCallGate, fetch(m, gate.gate_selector(), kGp), gate.gate_offset(),
                       frame, gate.gate_words()};
  const Rights target = transfer.code.rights();
  if (linkage == Linkage::kJump && m.departs(Departure::kGateJumpLikeCall)) {
    require_code(m, transfer.code, may_call(m, target));
    transfer.require_target(m);
    transfer.spare_bytes = 4;
  }
  require_code(m, transfer.code,
               linkage == Linkage::kCall ? may_call(m, target) : runs_at(target, m.cpu.cpl));
  enter_through_gate(m, transfer);
}

}  // namespace

void far_transfer(Machine& m, Word selector, Word offset, Linkage linkage) {
  const Frame frame = linkage == Linkage::kCall ? Frame{m.cpu.segments[kCs].selector, m.cpu.ip} : Frame{};
  const Entry entry = fetch(m, selector, kGp);
  const Rights rights = entry.rights();
  if (rights.code()) {
    require_code(m, entry, runs_at(rights, m.cpu.cpl) && (rights.conforming() || rpl(selector) <= m.cpu.cpl));
    enter_same_level(m, {Transfer::Path::kDirect, entry, offset, frame});
    return;
  }
  m.require(!rights.segment() && visible(m, entry), kGp, selector);
  if (m.departs(Departure::kPresenceBeforeType)) m.require(rights.present(), kNp, selector);
  if (rights.type() == kTss) {
    transfer_to_task(m, selector, linkage);
    return;
  }
  m.require(rights.type() == kCallGate || rights.type() == kTaskGate, kGp, selector);
  m.require(rights.present(), kNp, selector);
  if (rights.type() == kTaskGate) {
    transfer_to_task(m, entry.gate_selector(), linkage);
  } else {
    pass_call_gate(m, entry, linkage, frame);
  }
}

void interrupt(Machine& m, Byte vector, Origin origin, std::optional<Word> error) {
  const auto require_of_gate = [&](bool holds, Vector fault) {
    if (!holds) throw Fault{fault, static_cast<Word>(idt_error(vector) | m.external)};
  };
  const SegmentState& table = m.cpu.segments[kIdtr];
  require_of_gate(holds_entry(m, table, vector * 8), kGp);
  const Entry gate = read_entry(m, table.base + vector * 8, 0);
  const unsigned type = gate.rights().type();
  require_of_gate(origin != Origin::kInstruction || gate.rights().dpl() >= m.cpu.cpl, kGp);
  if (m.departs(Departure::kPresenceBeforeType)) require_of_gate(gate.rights().present(), kNp);
  require_of_gate(type == kTaskGate || type == kInterruptGate || type == kTrapGate, kGp);
  require_of_gate(gate.rights().present(), kNp);
  if (type == kTaskGate) {
    const Address flags_address = m.cpu.segments[kTr].base + tss::kFlags;
    interrupt_to_task(m, gate.gate_selector(), error);
    m.delivery = {vector, error, flags_address};
    return;
  }

  Transfer transfer = {Transfer::Path::kInterruptGate,
                       fetch(m, gate.gate_selector(), kGp),
                       gate.gate_offset(),
                       {m.cpu.flags, m.cpu.segments[kCs].selector, m.cpu.ip}};
  if (error) transfer.frame.push_back(*error);
  if (origin == Origin::kInstruction && m.departs(Departure::kRoomForErrorCode)) transfer.spare_bytes = 2;
  require_code(m, transfer.code, may_call(m, transfer.code.rights()));
  enter_through_gate(m, transfer);
  m.delivery = {vector, error, m.cpu.segments[kSs].base + static_cast<Word>(m.sp() + (error ? 6 : 4))};
  m.set_flag(flag::kTrap | flag::kNested | (type == kInterruptGate ? flag::kInterrupt : 0), false);
}

}  // namespace seg286::protection::oracle
