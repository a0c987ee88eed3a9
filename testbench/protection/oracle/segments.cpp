// SPDX-License-Identifier: MIT
// Follows appendix B under MOV, LDS/LES and LLDT, and sections 7.2 and 11.2.
#include "testbench/protection/oracle/segments.hpp"

#include <algorithm>

namespace seg286::protection::oracle {

// The chip never reads the fourth word, and so does not hold it to the table's limit.
Entry read_entry(const Machine& m, Address address, Word selector) {
  const Memory& memory = m.memory;
  return {
      Descriptor::from_words({memory.word(address), memory.word(address + 2), memory.word(address + 4), 0}),
      selector, address};
}

bool holds_entry(const Machine& m, const SegmentState& table, unsigned offset) {
  if (m.departs(Departure::kCutDescriptorUsed)) return offset < table.limit;
  return offset + (m.departs(Departure::kWholeDescriptorNeeded) ? 7 : kAccessByteOffset) <= table.limit;
}

std::optional<Entry> look_up(Machine& m, Word selector) {
  const SegmentState& table = m.cpu.segments[is_local(selector) ? kLdtr : kGdtr];
  if (is_null(selector) || (is_local(selector) && !Rights{table.access}.present())) return std::nullopt;
  if (!holds_entry(m, table, table_offset(selector))) return std::nullopt;
  return read_entry(m, table.base + table_offset(selector), selector);
}

Entry fetch(Machine& m, Word selector, Vector vector) {
  const std::optional<Entry> entry = look_up(m, selector);
  m.require(entry.has_value(), vector, selector);
  return *entry;
}

Entry fetch_global(Machine& m, Word selector, Vector vector) {
  m.require(!is_local(selector), vector, selector);
  return fetch(m, selector, vector);
}

bool visible(const Machine& m, const Entry& entry) {
  return entry.rights().conforming() ||
         entry.rights().dpl() >= std::max<unsigned>(m.cpu.cpl, rpl(entry.selector));
}

bool runs_at(Rights code, unsigned level) {
  return code.code() && (code.conforming() ? code.dpl() <= level : code.dpl() == level);
}

void mark_accessed(Machine& m, const Entry& entry) {
  m.memory.set_byte(entry.address + kAccessByteOffset, entry.access | kAccessed);
}

void accept(Machine& m, const Entry& entry) {
  if (!m.departs(Departure::kAccessedLate)) mark_accessed(m, entry);
}

void install(Machine& m, Segment segment, const Entry& entry) {
  m.cpu.segments[segment] = entry.cache();
  if (!entry.rights().segment()) return;
  mark_accessed(m, entry);
  m.cpu.segments[segment].access |= kAccessed;
}

void require_code(Machine& m, const Entry& code, bool allowed) {
  m.require(allowed, kGp, code.selector);
  m.require(code.rights().present(), kNp, code.selector);
  accept(m, code);
}

void enter_code(Machine& m, Entry code, Word offset, unsigned level) {
  code.selector = without_rpl(code.selector) | level;
  install(m, kCs, code);
  m.cpu.ip = offset;
  m.cpu.cpl = level;
}

void invalidate(Machine& m, Segment segment, Word selector) {
  m.cpu.segments[segment].selector = selector;
  m.cpu.segments[segment].access &= ~kPresent;
}

Entry check_stack(Machine& m, Word selector, unsigned level, Vector refusal) {
  const Entry entry = fetch(m, selector, refusal);
  m.require(rpl(selector) == level, refusal, selector);
  m.require(entry.rights().writable(), refusal, selector);
  m.require(entry.rights().dpl() == level, refusal, selector);
  m.require(entry.rights().present(), kSsFault, selector);
  accept(m, entry);
  return entry;
}

void load_data_segment(Machine& m, Segment segment, Word selector, Vector refusal) {
  if (is_null(selector)) {
    invalidate(m, segment, m.departs(Departure::kNullLosesRpl) ? 0 : selector);
    return;
  }
  const Entry entry = fetch(m, selector, refusal);
  m.require(entry.rights().readable(), refusal, selector);
  m.require(visible(m, entry), refusal, selector);
  m.require(entry.rights().present(), kNp, selector);
  install(m, segment, entry);
}

void load_ldt(Machine& m, Word selector, Vector refusal, Vector absent) {
  if (is_null(selector)) {
    invalidate(m, kLdtr, refusal == kTs && m.departs(Departure::kNullLosesRpl) ? 0 : selector);
    return;
  }
  const Entry entry = fetch_global(m, selector, refusal);
  m.require(entry.rights().type() == kLdt, refusal, selector);
  m.require(entry.rights().present(), absent, selector);
  install(m, kLdtr, entry);
}

bool within(const SegmentState& segment, Word offset, unsigned size) {
  const Rights rights{segment.access};
  const unsigned last = offset + size - 1;
  if (!rights.present()) return false;
  return rights.expand_down() ? offset > segment.limit && last <= 0xFFFF : last <= segment.limit;
}

Address translate(Machine& m, Segment segment, Word offset, unsigned size, Use use) {
  const SegmentState& cache = m.cpu.segments[segment];
  const Rights rights{cache.access};
  m.require(rights.present() && (use == Use::kWrite ? rights.writable() : rights.readable()), kGp);
  m.require(within(cache, offset, size), segment == kSs ? kSsFault : kGp);
  return cache.base + offset;
}

}  // namespace seg286::protection::oracle
