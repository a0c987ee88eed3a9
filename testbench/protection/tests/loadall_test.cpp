// SPDX-License-Identifier: MIT
// LOADALL, what real mode makes of the caches that it leaves, and STOREALL.
#include <gtest/gtest.h>

#include "testbench/protection/tests/loadall_image.hpp"
#include "testbench/protection/tests/lockstep.hpp"

namespace seg286::protection {
namespace {

// No two fields are equal, and no selector has anything to do with its cache.
CpuState arbitrary_state() {
  CpuState state;
  for (unsigned i = 0; i < 8; ++i) {
    state.regs[i] = 0x1111 * (i + 1);
    state.segments[i] = {static_cast<Word>(0x0123 * (i + 1)), 0x102030 * (i + 1),
                         static_cast<Word>(0x8000 + i), present(kData, 2)};
  }
  state.segments[kCs].access = present(kCode, 2);
  state.ip = kTarget;
  state.flags = 0x7ED7;
  state.msw = 0xFFFB;
  state.cpl = 2;
  return state;
}

TEST(Loadall, SetsEveryRegisterAndCacheFromEitherMode) {
  for (const bool real_mode : {false, true}) {
    Rig rig;
    if (real_mode) rig.enter_real_mode();
    write_loadall_image(rig, arbitrary_state());
    rig.run(op::loadall());
    EXPECT_EQ(differences(arbitrary_state(), rig.cpu), "");

    ASSERT_EQ(rig.cycles.size(), 51U);
    for (unsigned i = 0; i < 51; ++i) EXPECT_EQ(rig.cycles[i].address, kLoadallImage + 2 * i);
  }
}

TEST(Loadall, CannotLeaveProtectedModeOrSetReservedBits) {
  Rig rig;
  CpuState next = rig.cpu;
  next.msw = 0;
  next.flags = 0x8028;
  write_loadall_image(rig, next);
  rig.run(op::loadall());
  EXPECT_EQ(rig.cpu.msw, 0xFFF1);
  EXPECT_EQ(rig.cpu.flags, 0x0002);
}

TEST(Loadall, LeavesLimitsAndRightsThatHoldInRealModeToo) {
  for (const SegmentState& data :
       {SegmentState{0, 0, 0xFFFF, kData}, SegmentState{0, 0, 0x10, present(kData, 0)},
        SegmentState{0, 0, 0xFFFF, present(kReadOnly, 0)}}) {
    Rig rig;
    rig.enter_real_mode();
    CpuState next = rig.cpu;
    next.ip = kTarget;
    next.segments[kDs] = data;
    write_loadall_image(rig, next);
    rig.put(kTarget, op::store(op::at(0x10), kAx));
    rig.run(op::loadall(), 2);
    EXPECT_EQ(rig.cpu.ip, handler(kGp));
  }
}

TEST(RealMode, ASegmentLoadKeepsTheLimitAndMakesTheSegmentUsable) {
  for (const Word offset : {0x0E, 0x10}) {
    Rig rig;
    rig.enter_real_mode();
    rig.cpu.segments[kDs] = {0, 0, 0x10, kReadOnly};
    rig.cpu.regs[kCx] = kDataBase >> 4U;
    rig.run(op::load_segment(kDs, op::reg(kCx)) + op::store(op::at(offset), kCx), 2);
    EXPECT_EQ(rig.cpu.segments[kDs].limit, 0x10);
    EXPECT_EQ(rig.bench.read_word(kDataBase + offset), offset == 0x0E ? kDataBase >> 4U : 0);
  }
}

TEST(RealMode, AFarJumpLiftsTheLimitOfCsForFetchesOnly) {
  Rig rig;
  rig.enter_real_mode();
  rig.cpu.segments[kCs].limit = kTarget - 1;
  rig.put(kTarget, op::nop() + op::in_segment(kCs) + op::load(kAx, op::at(kTarget)));
  rig.run(op::jmp_far(rig.selector(kCs), kTarget), 3);
  EXPECT_EQ(rig.cpu.ip, handler(kGp));
  EXPECT_EQ(rig.stack(1), Words{kTarget + 1});
}

TEST(Storeall, WritesWhatLoadallReadsAndGoesNoFurther) {
  Rig first(0);
  first.cpu.regs = {1, 2, 3, 4, 5, 6, 7, 8};
  CpuState expected = first.cpu;
  expected.ip += 2;
  first.put(kStart, op::storeall() + op::store(op::at(0), kAx));
  first.start();
  first.bench.run(1000);
  EXPECT_EQ(first.faults, Faults{});
  EXPECT_EQ(first.bench.read_word(kDataBase), 0);

  Rig second(0);
  second.write(kLoadallImage, first.read(kLoadallImage, 51));
  second.run(op::loadall());
  EXPECT_EQ(differences(expected, second.cpu), "");
}

TEST(Storeall, NeedsRing0) {
  Rig rig(1);
  rig.run(op::storeall());
  EXPECT_EQ(rig.faults, (Faults{{kGp, 0}}));
}

}  // namespace
}  // namespace seg286::protection
