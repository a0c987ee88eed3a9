// SPDX-License-Identifier: MIT
// Follows appendix B under each instruction's name, and sections 11.1 and 11.3.
#include "testbench/protection/oracle/system.hpp"

#include "testbench/protection/oracle/tasks.hpp"

namespace seg286::protection::oracle {
namespace {

void require_ring0(const Machine& m) { m.require(m.cpu.cpl == 0, kGp); }

// LAR, LSL, VERR and VERW: sets ZF, and returns the descriptor if it passes. The chip writes nothing.
std::optional<Entry> test_selector(Machine& m, Word selector, bool (*passes)(Rights)) {
  const std::optional<Entry> entry = look_up(m, selector);
  m.note(Doubt::kNoDescriptorClocks, !entry);
  const bool passed = entry && visible(m, *entry) && passes(entry->rights());
  m.set_flag(flag::kZero, passed);
  return passed ? entry : std::nullopt;
}

bool has_rights(Rights rights) {
  return rights.segment() || (rights.type() >= kTss && rights.type() <= kTaskGate);
}
bool is_defined(Rights rights) {
  return has_rights(rights) || rights.type() == kInterruptGate || rights.type() == kTrapGate;
}
bool has_limit(Rights rights) { return rights.segment() || rights.tss() || rights.type() == kLdt; }

void load_task_register(Machine& m, Word selector) {
  Entry task =
      m.departs(Departure::kTaskSelectorChecks) ? fetch(m, selector, kGp) : fetch_global(m, selector, kGp);
  m.require(task.rights().type() == kTss, kGp, selector);
  m.require(task.rights().present(), kNp, selector);
  mark_busy(m, task);
  install(m, kTr, task);
}

void execute_selector_group(Machine& m, Decoder& decoder) {
  switch (decoder.modrm()) {
    case 0:
      return decoder.write(m.cpu.segments[kLdtr].selector);
    case 1:
      return decoder.write(m.cpu.segments[kTr].selector);
    case 2:
      require_ring0(m);
      return load_ldt(m, decoder.read(), kGp, kNp);
    case 3:
      require_ring0(m);
      return load_task_register(m, decoder.read());
    case 4:
      test_selector(m, decoder.read(), [](Rights rights) { return rights.readable(); });
      return;
    case 5:
      test_selector(m, decoder.read(), [](Rights rights) { return rights.writable(); });
      return;
    default:
      throw Fault{kUd};
  }
}

void store_table_register(Machine& m, Decoder& decoder, const SegmentState& table) {
  const Byte sixth = m.departs(Departure::kSixthByteZero) ? 0 : 0xFF;
  const std::array<Word, 4> words = Descriptor{table.base, table.limit, sixth}.words();
  if (m.departs(Departure::kTableOperandWhole)) decoder.locate(6, Use::kWrite);
  for (const unsigned offset : {0, 4, 2})
    m.memory.set_word(decoder.locate(2, Use::kWrite, offset), words[offset / 2]);
}

Word status_word(const Machine& m) {
  constexpr Word kExtensionType = 0x10;
  return m.departs(Departure::kStatusWordOf386) ? (m.cpu.msw & ~msw::kReserved) | kExtensionType : m.cpu.msw;
}

void load_table_register(Machine& m, Decoder& decoder, SegmentState& table) {
  decoder.require_memory();
  require_ring0(m);
  const Descriptor operand =
      Descriptor::from_words({decoder.read_memory(0), decoder.read_memory(2), decoder.read_memory(4), 0});
  table.base = operand.base;
  table.limit = operand.limit;
}

void execute_register_group(Machine& m, Decoder& decoder) {
  const unsigned operation = decoder.modrm();
  SegmentState& table = m.cpu.segments[operation % 2 == 0 ? kGdtr : kIdtr];
  switch (operation) {
    case 0:
    case 1:
      return store_table_register(m, decoder, table);
    case 2:
    case 3:
      return load_table_register(m, decoder, table);
    case 4:
      return decoder.write(status_word(m));
    case 6:
      require_ring0(m);
      m.cpu.msw =
          decoder.read() | (m.departs(Departure::kStatusWordAsLoaded) ? 0 : msw::kReserved) | msw::kProtected;
      return;
    default:
      throw Fault{kUd};
  }
}

}  // namespace

void execute_system(Machine& m, Decoder& decoder) {
  switch (decoder.byte()) {
    case 0x00:
      return execute_selector_group(m, decoder);
    case 0x01:
      return execute_register_group(m, decoder);
    case 0x02: {
      Word& result = m.cpu.regs[decoder.modrm()];
      const auto passes = m.departs(Departure::kLarOfInterruptGate) ? is_defined : has_rights;
      if (const auto entry = test_selector(m, decoder.read(), passes)) result = entry->access << 8U;
      return;
    }
    case 0x03: {
      Word& result = m.cpu.regs[decoder.modrm()];
      if (const auto entry = test_selector(m, decoder.read(), has_limit)) result = entry->limit;
      return;
    }
    case 0x04:  // STOREALL
    case 0x05:  // LOADALL
      require_ring0(m);
      throw OutOfScope("the whole state at once");
    case 0x06:
      require_ring0(m);
      m.cpu.msw &= ~msw::kTaskSwitched;
      return;
    case 0xFF:
      throw Fault{kUd};
    default:
      throw OutOfScope("an unknown system instruction");
  }
}

}  // namespace seg286::protection::oracle
