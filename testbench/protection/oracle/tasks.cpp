// SPDX-License-Identifier: MIT
// Follows SWITCH_TASKS in appendix B and table 9-5, in the chip's order: mark the new task busy, save the old
// one, write the link, load the new one, and only then free the old one.
#include "testbench/protection/oracle/tasks.hpp"

#include "testbench/protection/oracle/stack.hpp"

namespace seg286::protection::oracle {
namespace {

constexpr Word kLimitToSave = 41;

Entry fetch_task(Machine& m, Word selector, Type type, Vector refusal) {
  const Entry task = fetch_global(m, selector, refusal);
  m.require(task.rights().type() == type, refusal, selector);
  m.require(task.rights().present(), kNp, selector);
  return task;
}

// For Departure::kTaskSelectorChecks.
Entry fetch_task_busy_or_not(Machine& m, Word selector) {
  const Entry task = fetch_global(m, selector, kTs);
  m.require(task.rights().tss(), kGp, selector);
  m.require(task.rights().present(), kNp, selector);
  return task;
}

void require_long_enough(Machine& m, bool holds, Word selector) {
  m.short_task = m.short_task || !holds;
  m.require(holds, kTs, selector);
}

void save_task(Machine& m, Word flags, Word blamed) {
  const SegmentState& old = m.cpu.segments[kTr];
  const bool fits = Rights{old.access}.present() && old.limit >= kLimitToSave;
  m.note(Doubt::kOldTaskShort, !fits);
  require_long_enough(m, fits || m.departs(Departure::kTaskChecksFirst), blamed);
  m.memory.set_word(old.base + tss::kIp, m.cpu.ip);
  m.memory.set_word(old.base + tss::kFlags, flags);
  for (unsigned i = 0; i < 8; ++i) m.memory.set_word(old.base + tss::reg(i), m.cpu.regs[i]);
  for (unsigned i = 0; i < 4; ++i) m.memory.set_word(old.base + tss::selector(i), m.cpu.segments[i].selector);
}

// For Departure::kTaskChecksFirst.
void check_both_limits(Machine& m, const Entry& task) {
  const SegmentState& old = m.cpu.segments[kTr];
  m.require(task.limit >= tss::kLimit, kTs, task.selector);
  m.require(old.limit >= kLimitToSave || m.departs(Departure::kTaskLoadedPiecemeal), kTs, old.selector);
}

Word task_word(const Machine& m, Word offset) { return m.memory.word(m.cpu.segments[kTr].base + offset); }

void load_task_stack(Machine& m, Word selector, unsigned level) {
  if (m.departs(Departure::kTaskStackPresenceFirst)) {
    const Rights rights = fetch(m, selector, kTs).rights();
    m.require(!rights.writable() || rights.present(), kSsFault, selector);
  }
  install(m, kSs, check_stack(m, selector, level, kTs));
}

Entry check_task_code(Machine& m, Word selector, Vector refusal) {
  const Entry code = fetch(m, selector, refusal);
  m.require(runs_at(code.rights(), m.cpu.cpl), refusal, selector);
  m.require(code.rights().present(), kNp, selector);
  return code;
}

// A fault from here on belongs to the new task, which has all its selectors by then.
void load_task_segments(Machine& m, bool nests) {
  m.cpu.ip = m.restart_ip = task_word(m, tss::kIp);
  for (const Segment segment : {kEs, kCs, kSs, kDs, kLdtr})
    invalidate(m, segment, task_word(m, tss::selector(segment)));
  const auto selector = [&](Segment segment) { return m.cpu.segments[segment].selector; };
  m.cpu.cpl = rpl(selector(kCs));
  if (nests) m.set_flag(flag::kNested, true);
  m.cpu.msw |= msw::kTaskSwitched;

  load_ldt(m, selector(kLdtr), kTs, kTs);
  load_task_stack(m, selector(kSs), m.cpu.cpl);
  const bool code_last = m.departs(Departure::kTaskDataBeforeCode);
  if (!code_last) install(m, kCs, check_task_code(m, selector(kCs), kTs));
  for (const Segment segment : {kDs, kEs}) load_data_segment(m, segment, selector(segment), kTs);
  if (code_last) install(m, kCs, check_task_code(m, selector(kCs), kTs));
}

// For Departure::kTaskLoadedPiecemeal: a fault finds the old task's CS:IP and selectors wherever the new
// task's have not been loaded yet.
void load_task_segments_piecemeal(Machine& m, bool nests) {
  const auto selector = [&](Segment segment) { return task_word(m, tss::selector(segment)); };
  load_ldt(m, selector(kLdtr), kTs, kTs);
  if (nests) m.set_flag(flag::kNested, true);
  m.cpu.msw |= msw::kTaskSwitched;
  load_task_stack(m, selector(kSs), rpl(selector(kCs)));
  m.cpu.cpl = rpl(selector(kCs));
  const Entry code = check_task_code(m, selector(kCs), kGp);
  m.cpu.ip = task_word(m, tss::kIp);
  m.require(m.cpu.ip <= code.limit, kGp);
  install(m, kCs, code);
  m.restart_ip = m.cpu.ip;
  for (const Segment segment : {kEs, kDs}) load_data_segment(m, segment, selector(segment), kTs);
}

// The old task has been saved. If the new TSS is too short, TR addresses it but still reads as the old one.
void load_task(Machine& m, const Entry& task, Linkage linkage, std::optional<Word> error) {
  const Word old = m.cpu.segments[kTr].selector;
  if (linkage == Linkage::kCall) m.memory.set_word(task.base + tss::kLink, old);
  m.cpu.segments[kTr] = {old, task.base, task.limit, task.access};
  require_long_enough(m, task.limit >= tss::kLimit, task.selector);
  m.cpu.segments[kTr].selector = task.selector;

  m.cpu.flags = (task_word(m, tss::kFlags) & flag::kDefined) | flag::kAlwaysSet;
  m.flags_loaded();
  if (m.departs(Departure::kNoStepIntoTask)) m.trap_due = false;
  for (unsigned i = 0; i < 8; ++i) m.cpu.regs[i] = task_word(m, tss::reg(i));
  if (linkage != Linkage::kCall) {
    const Address access = m.cpu.segments[kGdtr].base + table_offset(old) + kAccessByteOffset;
    m.memory.set_byte(access, m.memory.byte(access) & ~kBusy);
  }
  if (m.departs(Departure::kTaskLoadedPiecemeal)) {
    load_task_segments_piecemeal(m, linkage == Linkage::kCall);
  } else {
    load_task_segments(m, linkage == Linkage::kCall);
  }

  if (error && m.departs(Departure::kErrorCodeBeforeTarget)) Stack::of(m).push(m, *error);
  m.require(m.cpu.ip <= m.cpu.segments[kCs].limit, kGp);
  if (error) push(m, *error);
}

void switch_tasks(Machine& m, Entry task, Linkage linkage, std::optional<Word> error) {
  if (m.departs(Departure::kTaskChecksFirst)) check_both_limits(m, task);
  mark_busy(m, task);
  if (!m.short_task) save_task(m, m.cpu.flags, task.selector);
  load_task(m, task, linkage, error);
}

}  // namespace

void mark_busy(Machine& m, Entry& task) {
  task.access |= kBusy;
  m.memory.set_byte(task.address + kAccessByteOffset, task.access);
}

void transfer_to_task(Machine& m, Word selector, Linkage linkage) {
  if (m.departs(Departure::kTaskSelectorChecks)) {
    m.require(fetch(m, selector, kGp).rights().type() == kTss, kGp, selector);
    m.require(!is_local(selector), kTs, selector);
  }
  const Frame way_back = {m.cpu.segments[kCs].selector, m.cpu.ip};
  switch_tasks(m, fetch_task(m, selector, kTss, kGp), linkage, std::nullopt);
  if (linkage == Linkage::kCall && m.departs(Departure::kCallToTaskPushes)) push(m, way_back);
}

void interrupt_to_task(Machine& m, Word selector, std::optional<Word> error) {
  const Entry task = m.departs(Departure::kTaskSelectorChecks) ? fetch_task_busy_or_not(m, selector)
                                                               : fetch_task(m, selector, kTss, kGp);
  switch_tasks(m, task, Linkage::kCall, error);
}

// The chip saves the old task before it looks at the link.
void return_from_task(Machine& m) {
  const auto save = [&] { save_task(m, m.cpu.flags & ~flag::kNested, m.cpu.segments[kTr].selector); };
  if (!m.departs(Departure::kTaskChecksFirst)) save();
  const Word link = task_word(m, tss::kLink);
  const Entry task = m.departs(Departure::kTaskSelectorChecks) ? fetch_task_busy_or_not(m, link)
                                                               : fetch_task(m, link, kBusyTss, kTs);
  if (m.departs(Departure::kTaskChecksFirst)) {
    check_both_limits(m, task);
    save();
  }
  load_task(m, task, Linkage::kReturn, std::nullopt);
}

}  // namespace seg286::protection::oracle
