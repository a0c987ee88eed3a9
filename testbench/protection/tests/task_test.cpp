// SPDX-License-Identifier: MIT
// Task switches: what is saved and loaded, nesting and the busy bit, and faults in the new task.
#include <gtest/gtest.h>

#include "testbench/protection/tests/rig.hpp"

namespace seg286::protection {
namespace {

bool is_busy(const Rig& rig, Word task) { return rig.descriptor(task).rights().type() == kBusyTss; }
bool is_nested(const Rig& rig) { return (rig.cpu.flags & flag::kNested) != 0; }

TEST(TaskSwitch, SavesOneSetOfRegistersAndLoadsTheOther) {
  Rig rig(3);
  rig.cpu.regs = {1, 2, 3, 4, 5, 6, 7, 8};
  rig.cpu.flags = 0x08D7;
  rig.set_segment(kEs, 0);
  rig.set_segment(kLdtr, 0);
  const Word task = rig.add_task(1);
  rig.bench.write_word(kOtherTaskBase + tss::kFlags, 0xB228);
  rig.run(op::jmp_far(task));

  // The LDT field is read but never written.
  EXPECT_EQ(rig.read(kTaskBase + tss::kIp, 15),
            (Words{kStart + 5, 0x08D7, 1, 2, 3, 4, 5, 6, 7, 8, 0, code_selector(3), stack_selector(3),
                   kDataSelector, kLdtSelector}));
  EXPECT_EQ(Words(rig.cpu.regs.begin(), rig.cpu.regs.end()), rig.read(kOtherTaskBase + tss::reg(kAx), 8));
  EXPECT_EQ(rig.cpu.ip, kTarget);
  EXPECT_EQ(rig.cpu.flags, 0x3202);
  EXPECT_EQ(rig.cpu.cpl, 1);
  EXPECT_EQ(rig.cpu.msw, 0xFFF9);
  EXPECT_EQ(rig.selector(kTr), task);
  EXPECT_EQ(rig.cpu.segments[kLdtr].base, kLdtBase);
  EXPECT_EQ(rig.cpu.segments[kSs].base, stack_base(1));
}

TEST(TaskSwitch, ByJmpFreesTheOldTaskAndTakesNtFromTheNewOne) {
  for (const bool nested : {false, true}) {
    Rig rig;
    const Word task = rig.add_task(0);
    rig.bench.write_word(kOtherTaskBase + tss::kFlags, nested ? flag::kNested : 0);
    rig.run(op::jmp_far(task));
    EXPECT_FALSE(is_busy(rig, kTaskSelector));
    EXPECT_TRUE(is_busy(rig, task));
    EXPECT_EQ(is_nested(rig), nested);
    EXPECT_EQ(rig.bench.read_word(kOtherTaskBase + tss::kLink), 0);
  }
}

TEST(TaskSwitch, NestsThroughCallAndIntAndUnwindsThroughIret) {
  constexpr Address kThirdBase = 0x314000;
  Rig rig(3);
  const Word second = rig.add_task(2);
  const Word third = rig.add_task(1, kTss, kThirdBase);
  rig.set_gate(20, Descriptor::gate(present(kTaskGate, 3), third));
  rig.bench.write_word(kThirdBase + tss::kIp, kTarget + 2);
  rig.put(kTarget, op::interrupt(20) + op::iret());
  rig.run(op::call_far(rig.add(Descriptor::gate(present(kTaskGate, 3), second))), 2);
  EXPECT_TRUE(is_busy(rig, kTaskSelector) && is_busy(rig, second) && is_busy(rig, third) && is_nested(rig));
  EXPECT_EQ(rig.bench.read_word(kThirdBase + tss::kLink), second);
  EXPECT_EQ(rig.bench.read_word(kOtherTaskBase + tss::kLink), kTaskSelector);

  rig.run(Code());
  EXPECT_EQ(rig.selector(kTr), second);
  EXPECT_TRUE(is_nested(rig) && !is_busy(rig, third));
  EXPECT_EQ(rig.bench.read_word(kThirdBase + tss::kFlags) & flag::kNested, 0);

  rig.run(Code());
  EXPECT_EQ(rig.cpu.ip, kStart + 5);
  EXPECT_EQ(rig.cpu.cpl, 3);
  EXPECT_TRUE(!is_nested(rig) && !is_busy(rig, second) && is_busy(rig, kTaskSelector));
}

TEST(TaskSwitch, RefusesABusyTask) {
  Rig rig;
  rig.run(op::call_far(kTaskSelector));
  EXPECT_EQ(rig.faults, (Faults{{kGp, kTaskSelector}}));
}

TEST(TaskSwitch, FindsAShortTssOnlyAfterTheSaveAndTheLink) {
  for (const bool call : {false, true}) {
    Rig rig;
    const Word task = rig.add_task(0);
    rig.bench.write_word(rig.address_of(task), tss::kLimit - 1);
    rig.run(call ? op::call_far(task) : op::jmp_far(task));
    EXPECT_EQ(rig.faults, (Faults{{kTs, task}}));
    EXPECT_EQ(rig.stack(2), (Words{task, kStart}));
    EXPECT_EQ(rig.bench.read_word(kTaskBase + tss::kIp), kStart + 5);
    EXPECT_EQ(rig.bench.read_word(kOtherTaskBase + tss::kLink), call ? kTaskSelector : 0);
    EXPECT_TRUE(is_busy(rig, task) && is_busy(rig, kTaskSelector));
    // TR reads as the old task, though it addresses the new one.
    EXPECT_EQ(rig.selector(kTr), kTaskSelector);
    EXPECT_EQ(rig.cpu.segments[kTr].base, kOtherTaskBase);
  }
}

TEST(TaskSwitch, NeedsRoomToSaveTheOldTask) {
  Rig rig;
  const Word task = rig.add_task(0);
  rig.cpu.segments[kTr].limit = 40;
  rig.run(op::jmp_far(task));
  EXPECT_EQ(rig.faults, (Faults{{kTs, task}}));
  EXPECT_EQ(rig.selector(kTr), kTaskSelector);
  EXPECT_TRUE(is_busy(rig, task));
  EXPECT_EQ(rig.read(kTaskBase + tss::kIp, 14), Words(14, 0));
}

TEST(TaskSwitch, SavesNothingWhenItDeliversTheFaultOfAShortTss) {
  constexpr Address kHandlerBase = 0x314000;
  for (const bool old_is_short : {false, true}) {
    Rig rig;
    const Word task = rig.add_task(0);
    const Word catcher = rig.add_task(0, kTss, kHandlerBase);
    rig.set_gate(kTs, Descriptor::gate(present(kTaskGate, 0), catcher));
    if (old_is_short) rig.cpu.segments[kTr].limit = 40;
    rig.bench.write_word(rig.address_of(task), old_is_short ? tss::kLimit : tss::kLimit - 1);
    const Words before = rig.read(kOtherTaskBase, 22);
    rig.run(op::jmp_far(task));
    EXPECT_EQ(rig.faults, (Faults{{kTs, task}}));
    EXPECT_EQ(rig.selector(kTr), catcher);
    EXPECT_EQ(rig.bench.read_word(kHandlerBase + tss::kLink), kTaskSelector);
    EXPECT_EQ(rig.read(kOtherTaskBase, 22), before);
  }
}

// The frame on the new task's ring-0 stack shows that all its selectors were loaded before any was checked.
TEST(TaskSwitch, RaisesLaterFaultsInTheNewTask) {
  constexpr Word kAbsentData = 0x3E8;
  constexpr Word kAbsentCode = 0x3F0;
  constexpr Word kNothing = 0x3F8;
  const std::tuple<Segment, Word, Vector> flaws[] = {
      {kLdtr, kNothing, kTs},  {kSs, kNothing, kTs},    {kSs, kAbsentData, kSsFault},
      {kCs, kNothing, kTs},    {kCs, kAbsentCode, kNp}, {kDs, kNothing, kTs},
      {kDs, kAbsentData, kNp}, {kEs, kNothing, kTs},    {kEs, kAbsentData, kNp}};
  for (const auto& [segment, selector, vector] : flaws) {
    Rig rig;
    rig.set_descriptor(kAbsentData, {0, 0xFFFF, kData | 3U << 5U});
    rig.set_descriptor(kAbsentCode, {0, 0xFFFF, kCode | 3U << 5U});
    const Word task = rig.add_task(3);
    rig.bench.write_word(kOtherTaskBase + tss::selector(segment), selector | 3);
    const Words loaded = rig.read(kOtherTaskBase + tss::selector(kEs), 4);
    rig.run(op::jmp_far(task));
    EXPECT_EQ(rig.faults, (Faults{{vector, selector}}));
    EXPECT_EQ(rig.selector(kTr), task);
    EXPECT_EQ(rig.stack(6),
              (Words{selector, kTarget, loaded[kCs], flag::kAlwaysSet, kStackTop / 2, loaded[kSs]}));
    EXPECT_EQ(rig.selector(kEs), loaded[kEs]);
  }
}

TEST(TaskSwitch, GivesAHandlerTaskTheErrorCodeAndSavesTheFaultingIp) {
  Rig rig(3);
  rig.set_gate(kGp, Descriptor::gate(present(kTaskGate, 0), rig.add_task(0)));
  rig.run(op::jmp_far(0x3F8));
  EXPECT_EQ(rig.cpu.regs[kSp], kStackTop / 2 - 2);
  EXPECT_EQ(rig.stack(1), Words{0x3F8});
  EXPECT_EQ(rig.bench.read_word(kTaskBase + tss::kIp), kStart);
}

}  // namespace
}  // namespace seg286::protection
