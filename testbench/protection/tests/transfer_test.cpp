// SPDX-License-Identifier: MIT
// Far transfers: conforming code, call gates, and returns to outer rings.
#include <gtest/gtest.h>

#include "testbench/protection/tests/rig.hpp"

namespace seg286::protection {
namespace {

Word add_call_gate(Rig& rig, Word code, unsigned words = 0) {
  return rig.add(Descriptor::gate(present(kCallGate, 3), code, kTarget, words));
}

TEST(ConformingCode, RunsAtTheCallersLevelOnTheCallersStack) {
  for (const bool through_gate : {false, true}) {
    Rig rig(2);
    const Word code = rig.add({kCodeBase, 0xFFFF, present(kConforming, 0)});
    rig.run(op::call_far(through_gate ? add_call_gate(rig, code) : code, kTarget));
    EXPECT_EQ(rig.cpu.cpl, 2);
    EXPECT_EQ(rig.selector(kCs), code | 2);
    EXPECT_EQ(rig.selector(kSs), stack_selector(2));
    EXPECT_EQ(rig.stack(2), (Words{kStart + 5, code_selector(2)}));
  }
}

TEST(CallGates, LeadFromEachRingToItselfAndInwardsOnly) {
  for (unsigned pair = 0; pair < 16; ++pair) {
    const unsigned from = pair / 4;
    const unsigned to = pair % 4;
    const Faults refused = {{kGp, without_rpl(code_selector(to))}};
    Rig call(from);
    call.run(op::call_far(add_call_gate(call, code_selector(to))));
    EXPECT_EQ(call.faults, to <= from ? Faults{} : refused);
    if (to <= from) {
      EXPECT_EQ(call.cpu.cpl, to);
      EXPECT_EQ(call.selector(kSs), stack_selector(to));
    }
    Rig jump(from);
    jump.run(op::jmp_far(add_call_gate(jump, code_selector(to))));
    EXPECT_EQ(jump.faults, to == from ? Faults{} : refused);
  }
}

TEST(CallGates, CopyTheirParametersAndRetDropsThemFromBothStacks) {
  for (unsigned count = 0; count < 32; ++count) {
    Rig rig(3);
    Words frame;
    for (unsigned i = 0; i < count; ++i) frame.push_back(0x1100 + i);
    rig.push(frame);
    rig.put(kTarget, op::ret_far(2 * count));
    // Only five bits of the count matter.
    rig.run(op::call_far(add_call_gate(rig, code_selector(1), count | 0xE0)));
    frame.insert(frame.begin(), {kStart + 5, code_selector(3)});
    frame.insert(frame.end(), {static_cast<Word>(kStackTop - 2 * count), stack_selector(3)});
    EXPECT_EQ(rig.cpu.regs[kSp], kInnerStackTop - 2 * frame.size());
    EXPECT_EQ(rig.stack(frame.size()), frame);

    rig.run(Code());
    EXPECT_EQ(rig.cpu.cpl, 3);
    EXPECT_EQ(rig.cpu.ip, kStart + 5);
    EXPECT_EQ(rig.cpu.regs[kSp], kStackTop);
  }
}

TEST(CallGates, LeaveTheCallerAsItWasWhenTheInnerStackIsBad) {
  const auto fault_with = [](Word sp, Word stack) {
    Rig rig(3);
    rig.set_descriptor(0x3F0, {stack_base(1), 0x1FFF, kData | 1U << 5U});
    rig.write(kTaskBase + tss::stack_pointer(1), Words{sp, stack});
    rig.run(op::call_far(add_call_gate(rig, code_selector(1), 1)));
    Words frame = rig.stack(6);
    frame.erase(frame.begin());
    EXPECT_EQ(frame, (Words{kStart, code_selector(3), flag::kAlwaysSet, kStackTop, stack_selector(3)}));
    return rig.faults;
  };
  EXPECT_EQ(fault_with(0x100, 0), (Faults{{kTs, 0}}));
  EXPECT_EQ(fault_with(0x100, stack_selector(2)), (Faults{{kTs, without_rpl(stack_selector(2))}}));
  EXPECT_EQ(fault_with(0x100, 0x3F1), (Faults{{kSsFault, 0x3F0}}));
  EXPECT_EQ(fault_with(8, stack_selector(1)), (Faults{{kSsFault, without_rpl(stack_selector(1))}}));
}

TEST(CallGates, KeepThePushesAndAccessedBitsBeforeARefusedPush) {
  Rig rig(3);
  const Word code = rig.add({kCodeBase, 0xFFFF, present(kCode, 1)});
  const Word stack = rig.add({stack_base(1), 0x1FFF, present(kData, 1)});
  rig.write(kTaskBase + tss::stack_pointer(1), Words{6, stack});
  rig.run(op::call_far(add_call_gate(rig, code)));
  EXPECT_EQ(rig.faults, (Faults{{kSsFault, without_rpl(stack)}}));
  EXPECT_EQ(rig.read(stack_base(1), 3), (Words{code_selector(3), kStackTop, stack_selector(3)}));
  EXPECT_NE(rig.descriptor(code).access & rig.descriptor(stack).access & kAccessed, 0);
}

TEST(Targets, BeyondTheirLimitWinOverAnyFaultOfTheStack) {
  constexpr Byte kVector = 20;
  for (const unsigned level : {1, 3}) {
    for (const bool interrupt : {false, true}) {
      Rig rig(3);
      const Word code = rig.add({kCodeBase, kTarget - 1, present(kCode, level)});
      rig.write(kTaskBase + tss::stack_pointer(1), Words{0, 0});
      rig.cpu.regs[kSp] = 2;
      rig.set_gate(kVector, Descriptor::gate(present(kTrapGate, 3), code, kTarget));
      rig.run(interrupt ? op::interrupt(kVector) : op::call_far(add_call_gate(rig, code)));
      EXPECT_EQ(rig.faults, (Faults{{kGp, 0}}));
      EXPECT_EQ(rig.bench.read_word(stack_base(3)), 0);
    }
  }
}

TEST(Returns, CheckCsThenIpThenTheRestOfTheFrameThenSs) {
  constexpr Word kAbsentCode = 0x3F0;
  constexpr Word kShortCode = 0x3E8;
  constexpr Word kNothing = 0x3F8;
  const auto fault_with = [](const Code& code, Word cs, unsigned words_inside) {
    Rig rig(1);
    rig.set_descriptor(kAbsentCode, {kCodeBase, 0xFFFF, kCode | 3U << 5U});
    rig.set_descriptor(kShortCode, {kCodeBase, kTarget - 1, present(kCode, 3)});
    rig.push({kTarget, static_cast<Word>(cs | 3), kNothing | 3, kNothing | 3, kNothing | 3});
    rig.cpu.segments[kSs].limit = rig.cpu.regs[kSp] + 2 * words_inside - 1;
    rig.run(code);
    return rig.faults;
  };
  for (const Code& code : {op::ret_far(), op::iret()}) {
    EXPECT_EQ(fault_with(code, kAbsentCode, 1), (Faults{{kSsFault, 0}}));
    EXPECT_EQ(fault_with(code, kAbsentCode, 2), (Faults{{kNp, kAbsentCode}}));
    EXPECT_EQ(fault_with(code, kShortCode, 2), (Faults{{kGp, 0}}));
    EXPECT_EQ(fault_with(code, kShortCode, 5), (Faults{{kGp, 0}}));
    EXPECT_EQ(fault_with(code, code_selector(3), 2), (Faults{{kSsFault, 0}}));
    EXPECT_EQ(fault_with(code, code_selector(3), 5), (Faults{{kGp, kNothing}}));
  }
}

TEST(CallGates, NeedATssLongEnoughToNameTheInnerStack) {
  Rig rig(3);
  rig.cpu.segments[kTr].limit = tss::stack_selector(1);
  rig.run(op::call_far(add_call_gate(rig, code_selector(1))));
  EXPECT_EQ(rig.faults, (Faults{{kTs, kTaskSelector}}));
}

TEST(OuterReturns, ClearTheDataSegmentsThatTheOuterRingMayNotUse) {
  const auto kept = [](Type type, unsigned dpl) {
    Rig rig;
    const Word selector = rig.add({kDataBase, 0xFF, present(type, dpl)});
    rig.set_segment(kDs, selector);
    rig.set_segment(kEs, selector);
    rig.push({kTarget, code_selector(2), kStackTop, stack_selector(2)});
    rig.put(kTarget, op::load(kAx, op::at(0)));
    rig.run(op::ret_far(), 2);
    EXPECT_EQ(rig.selector(kDs), rig.faults.empty() ? selector : 0);
    EXPECT_EQ(rig.selector(kEs), rig.selector(kDs));
    return rig.faults.empty();
  };
  EXPECT_FALSE(kept(kData, 1));
  EXPECT_FALSE(kept(kCode, 1));
  EXPECT_TRUE(kept(kData, 2));
  EXPECT_TRUE(kept(kConforming, 0));
}

TEST(OuterReturns, JudgeANullSelectorByTheLastRealDescriptor) {
  for (const unsigned dpl : {0, 3}) {
    Rig rig;
    rig.set_segment(kDs, rig.add({kDataBase, 0xFF, present(kData, dpl)}));
    rig.cpu.regs[kCx] = 2;
    rig.push({kTarget, code_selector(3), kStackTop, stack_selector(3)});
    rig.run(op::load_segment(kDs, op::reg(kCx)) + op::ret_far(), 2);
    EXPECT_EQ(rig.selector(kDs), dpl == 3 ? 2 : 0);
    EXPECT_FALSE(Rights{rig.cpu.segments[kDs].access}.present());
  }
}

TEST(OuterReturns, TakeTheLevelOfConformingCodeFromTheRpl) {
  Rig rig;
  const Word code = rig.add({kCodeBase, 0xFFFF, present(kConforming, 0)}) | 3;
  rig.push({kTarget, code, flag::kAlwaysSet, kStackTop, stack_selector(3)});
  rig.run(op::iret());
  EXPECT_EQ(rig.faults, Faults{});
  EXPECT_EQ(rig.cpu.cpl, 3);
}

TEST(NearTransfers, FaultThemselvesWhenTheTargetIsBeyondTheLimit) {
  const Code short_jump = {0xEB, 0x7F};
  const Code jump_if_not_zero = {0x75, 0x7F};
  const Code loop = {0xE2, 0x7F};
  const Code call = {0xE8, 0x00, 0x10};
  for (const Code& transfer :
       {short_jump, jump_if_not_zero, loop, call, op::jmp_near(op::reg(kCx)), op::ret_near()}) {
    Rig rig(3);
    rig.cpu.segments[kCs].limit = kStart + 0x80;
    rig.cpu.regs[kCx] = kTarget;
    rig.push({kTarget});
    rig.run(transfer);
    EXPECT_EQ(rig.faults, (Faults{{kGp, 0}}));
    EXPECT_EQ(rig.stack(5), (Words{0, kStart, code_selector(3), flag::kAlwaysSet, kStackTop - 2}));
    EXPECT_EQ(rig.cpu.regs[kCx], kTarget);
  }
}

}  // namespace
}  // namespace seg286::protection
