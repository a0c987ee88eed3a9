// SPDX-License-Identifier: MIT
// Instructions that move several words, cut short by a limit.
#include <gtest/gtest.h>

#include "testbench/protection/tests/rig.hpp"

namespace seg286::protection {
namespace {

const Faults kStackFault = {{kSsFault, 0}};

// From the frame of a fault in an outer ring.
Word saved_sp(const Rig& rig) { return rig.stack(5)[4]; }

TEST(Pusha, WritesUpwardAndKeepsTheWordsBeforeTheFault) {
  Rig rig(3);
  rig.cpu.regs = {1, 2, 3, 4, kStackTop, 6, 7, 8};
  rig.cpu.segments[kSs].limit = kStackTop - 11;
  rig.run(op::pusha());
  EXPECT_EQ(rig.faults, kStackFault);
  EXPECT_EQ(rig.read(stack_base(3) + kStackTop - 16, 8), (Words{8, 7, 6, 0, 0, 0, 0, 0}));
  EXPECT_EQ(saved_sp(rig), kStackTop);
}

TEST(Popa, ReadsAxFirstAndLoadsItOnceTheSecondReadHasPassed) {
  const auto registers_after = [](Word sp, Type type, Word limit) {
    Rig rig(3);
    rig.cpu.regs[kSp] = sp;
    rig.cpu.segments[kSs] = {stack_selector(3), stack_base(3), limit, present(type, 3)};
    for (Word i = 0; i < 8; ++i) rig.bench.write_word(stack_base(3) + static_cast<Word>(sp + 2 * i), 8 - i);
    rig.run(op::popa());
    EXPECT_EQ(rig.faults, kStackFault);
    EXPECT_EQ(saved_sp(rig), sp);
    return Words{rig.cpu.regs[kAx], rig.cpu.regs[kDi], rig.cpu.regs[kSi], rig.cpu.regs[kBp]};
  };
  EXPECT_EQ(registers_after(kStackTop, kData, kStackTop + 13), (Words{0, 0, 0, 0}));
  EXPECT_EQ(registers_after(kStackTop, kDataDown, kStackTop), (Words{0, 0, 0, 0}));
  EXPECT_EQ(registers_after(0xFFFB, kData, 0xFFFF), (Words{1, 8, 7, 0}));
}

TEST(Enter, KeepsItsPushesButNotSpOrBpWhenTheLocalsDoNotFit) {
  constexpr Word kOldFrame = 0x100;
  Rig rig(3);
  rig.cpu.regs[kSp] = 8;
  rig.cpu.regs[kBp] = kOldFrame;
  rig.bench.write_word(stack_base(3) + kOldFrame - 2, 0x1234);
  rig.run(op::enter(4, 2));
  EXPECT_EQ(rig.faults, kStackFault);
  EXPECT_EQ(rig.read(stack_base(3) + 2, 3), (Words{6, 0x1234, kOldFrame}));
  EXPECT_EQ(saved_sp(rig), 8);
  EXPECT_EQ(rig.cpu.regs[kBp], kOldFrame);
}

TEST(Lds, WhoseSelectorIsBeyondTheLimitChangesNeitherRegister) {
  Rig rig(3);
  rig.bench.write_word(kDataBase + 0xFFFD, 0x1234);
  rig.run(op::load_pointer(kDs, kBx, op::at(0xFFFD)));
  EXPECT_EQ(rig.faults, (Faults{{kGp, 0}}));
  EXPECT_EQ(rig.cpu.regs[kBx], 0);
  EXPECT_EQ(rig.selector(kDs), kDataSelector);
}

TEST(PopToMemory, MovesSpOnlyIfTheStorePasses) {
  for (const Word offset : Words{0x10, 0xFFFF}) {
    Rig rig;
    rig.push({0x1234});
    rig.run(Code{0x8F} + op::at(offset).with(0));
    if (offset == 0xFFFF) {
      EXPECT_EQ(rig.faults, (Faults{{kGp}}));
      EXPECT_EQ(rig.stack(5).back(), 0x1234);  // Just above the exception's frame.
    } else {
      EXPECT_EQ(rig.cpu.regs[kSp], kStackTop);
      EXPECT_EQ(rig.read(kDataBase + offset, 1), Words{0x1234});
    }
  }
}

}  // namespace
}  // namespace seg286::protection
