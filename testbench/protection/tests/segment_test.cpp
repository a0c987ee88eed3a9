// SPDX-License-Identifier: MIT
// Segment loads, and the limit and rights checks of memory references.
#include <gtest/gtest.h>

#include "testbench/protection/tests/lockstep.hpp"

namespace seg286::protection {
namespace {

Faults faults_in_es(Type type, Word limit, const Code& reference) {
  Rig rig(3);
  rig.set_segment(kEs, rig.add({0x500000, limit, present(type, 3)}));
  rig.run(op::in_segment(kEs) + reference);
  return rig.faults;
}

Code word_at(Word offset) { return op::load(kAx, op::at(offset)); }
Code byte_at(Word offset) { return op::load_byte(kAx, op::at(offset)); }

const Faults kAllowed;
const Faults kRefused = {{kGp, 0}};

TEST(Limits, EveryByteOfAnExpandUpSegmentIsAtOrBelowTheLimit) {
  EXPECT_EQ(faults_in_es(kData, 0xFF, byte_at(0xFF)), kAllowed);
  EXPECT_EQ(faults_in_es(kData, 0xFF, byte_at(0x100)), kRefused);
  EXPECT_EQ(faults_in_es(kData, 0xFF, word_at(0xFE)), kAllowed);
  EXPECT_EQ(faults_in_es(kData, 0xFF, word_at(0xFF)), kRefused);
  EXPECT_EQ(faults_in_es(kData, 0xFFFF, word_at(0xFFFF)), kRefused);
}

TEST(Limits, EveryByteOfAnExpandDownSegmentIsAboveTheLimit) {
  EXPECT_EQ(faults_in_es(kDataDown, 0xFF, byte_at(0xFF)), kRefused);
  EXPECT_EQ(faults_in_es(kDataDown, 0xFF, word_at(0xFF)), kRefused);
  EXPECT_EQ(faults_in_es(kDataDown, 0xFF, word_at(0x100)), kAllowed);
  EXPECT_EQ(faults_in_es(kDataDown, 0xFF, byte_at(0xFFFF)), kAllowed);
  EXPECT_EQ(faults_in_es(kDataDown, 0xFF, word_at(0xFFFF)), kRefused);
  EXPECT_EQ(faults_in_es(kDataDown, 0xFFFF, byte_at(0xFFFF)), kRefused);
  EXPECT_EQ(faults_in_es(kConforming, 0xFF, byte_at(0)),
            kAllowed);  // The same bit means something else in code.
}

TEST(Limits, AFaultThroughSsIsAStackFault) {
  Rig rig(3);
  rig.run(op::in_segment(kSs) + word_at(0x1FFF));
  EXPECT_EQ(rig.faults, (Faults{{kSsFault, 0}}));
}

TEST(Limits, AddressesWrapAtSixteenMegabytes) {
  Rig rig;
  rig.set_segment(kDs, rig.add({0xFFFFF0, 0xFF, present(kData, 0)}));
  rig.bench.write_word(0xFFFFFF, 0x1234);
  rig.run(word_at(0x0F));
  EXPECT_EQ(rig.cpu.regs[kAx], 0x1234);
}

TEST(Limits, CodeRunsUpToItsLimitAndFaultsOnTheInstructionThatCrossesIt) {
  Rig rig(3);
  rig.cpu.segments[kCs].limit = kStart + 2;
  rig.run(op::nop() + word_at(0), 2);
  EXPECT_EQ(rig.faults, kRefused);
  EXPECT_EQ(rig.stack(2), (Words{0, kStart + 1}));
}

TEST(Rights, OnlyWritableDataTakesAWrite) {
  for (const Code& write : {op::store(op::at(0x10), kAx), op::invert(op::at(0x10))}) {
    EXPECT_EQ(faults_in_es(kData, 0xFF, write), kAllowed);
    EXPECT_EQ(faults_in_es(kReadOnly, 0xFF, write), kRefused);
    EXPECT_EQ(faults_in_es(kReadOnlyDown, 0, write), kRefused);
    EXPECT_EQ(faults_in_es(kCode, 0xFF, write), kRefused);
  }
}

TEST(Rights, ExecuteOnlyCodeCannotReadItself) {
  Rig rig(3);
  rig.set_segment(kCs, rig.add({kCodeBase, 0xFFFF, present(kExecuteOnly, 3)}));
  rig.run(op::in_segment(kCs) + word_at(0));
  EXPECT_EQ(rig.faults, kRefused);
}

TEST(SegmentLoads, ANullSelectorLoadsWithItsRplAndFaultsOnUse) {
  for (Word null = 0; null < 4; ++null) {
    Rig rig(3);
    rig.cpu.regs[kCx] = null;
    rig.run(op::load_segment(kDs, op::reg(kCx)) + byte_at(0), 2);
    EXPECT_EQ(rig.selector(kDs), null);
    EXPECT_EQ(rig.faults, kRefused);
    EXPECT_EQ(rig.stack(2), (Words{0, kStart + 2}));
  }
}

TEST(SegmentLoads, ANullSelectorIsNoStack) {
  Rig rig;
  rig.set_descriptor(0, rig.descriptor(stack_selector(0)));
  rig.run(op::load_segment(kSs, op::reg(kCx)));
  EXPECT_EQ(rig.faults, kRefused);
}

TEST(SegmentLoads, TheSixBytesThatAreReadMustLieInTheTable) {
  for (const Word limit : {0x4C, 0x4D}) {
    Rig rig;
    rig.cpu.segments[kGdtr].limit = limit;
    rig.cpu.regs[kCx] = kDataSelector;
    rig.run(op::load_segment(kEs, op::reg(kCx)));
    EXPECT_EQ(rig.faults, (limit == 0x4D ? kAllowed : Faults{{kGp, 0x48}}));
  }
}

TEST(SegmentLoads, TheCacheOutlivesItsDescriptor) {
  Rig rig(3);
  rig.set_descriptor(kDataSelector, {});
  rig.bench.write_word(kDataBase, 0x1234);
  rig.run(word_at(0));
  EXPECT_EQ(rig.cpu.regs[kAx], 0x1234);
}

// The handler makes the segment present and returns, as a swapping system would.
TEST(SegmentLoads, RestartAfterANotPresentFault) {
  const std::pair<Segment, Code> loads[] = {{kDs, op::load_pointer(kDs, kBx, op::at(0))},
                                            {kEs, op::pop_segment(kEs)},
                                            {kSs, op::pop_segment(kSs)},
                                            {kCs, op::call_far(op::at(0))}};
  for (const auto& [segment, load] : loads) {
    const auto run = [segment = segment, &load = load](bool absent) {
      Rig rig(3);
      const Descriptor wanted = {kCodeBase, 0xFFF, present(segment == kCs ? kCode : kData, 3)};
      const Word selector =
          rig.add({wanted.base, wanted.limit, static_cast<Byte>(wanted.access & ~kPresent)});
      const Vector vector = segment == kSs ? kSsFault : kNp;
      rig.write(kDataBase, Words{kTarget, selector});
      rig.push({selector});
      rig.put(kStart, load);
      rig.put(handler(vector), Code{0x44, 0x44} + op::iret());  // INC SP, twice, drops the error code.
      rig.start();
      if (absent) rig.advance();
      rig.set_descriptor(selector, wanted);
      rig.advance(absent ? 4 : 1);
      EXPECT_EQ(rig.faults, (absent ? Faults{{vector, without_rpl(selector)}} : kAllowed));
      EXPECT_EQ(rig.selector(segment), selector);
      return rig.cpu;
    };
    const CpuState undisturbed = run(false);
    EXPECT_EQ(differences(undisturbed, run(true)), "");
  }
}

}  // namespace
}  // namespace seg286::protection
