// SPDX-License-Identifier: MIT
// Interrupts and exceptions through the IDT: frames, error codes, double faults and shutdown.
#include <gtest/gtest.h>

#include "testbench/protection/tests/rig.hpp"

namespace seg286::protection {
namespace {

constexpr Byte kDevice = 20;

void remove_gate(Rig& rig, unsigned vector) {
  rig.set_gate(vector, Descriptor::gate(kInterruptGate | 3U << 5U, 0));
}

// Runs a NOP at which the interrupt is taken.
void raise_pin(Rig& rig, bool nmi) {
  rig.cpu.flags |= flag::kInterrupt;
  rig.bench.hooks().input = [](const BusCycle&) { return kDevice; };
  rig.put(kStart, op::nop());
  rig.start();
  while (rig.bench.core().activity() != Activity::kWork) rig.bench.step();
  rig.bench.core().set_nmi(nmi);
  rig.bench.core().set_intr(!nmi);
  rig.advance(2);
}

TEST(Interrupts, ClearTfAndNtAndOnlyAnInterruptGateClearsIf) {
  constexpr Word kFlags = flag::kAlwaysSet | flag::kTrap | flag::kInterrupt | flag::kNested;
  for (const Type type : {kInterruptGate, kTrapGate}) {
    for (const unsigned level : {0, 3}) {
      Rig rig(level);
      rig.cpu.flags = kFlags;
      rig.set_gate(kDevice, Descriptor::gate(present(type, 3), code_selector(0), kTarget));
      rig.run(op::interrupt(kDevice));
      EXPECT_EQ(rig.cpu.flags, flag::kAlwaysSet | (type == kTrapGate ? flag::kInterrupt : 0));
      Words frame = {kStart + 2, code_selector(level), kFlags};
      if (level > 0) frame.insert(frame.end(), {kStackTop, stack_selector(level)});
      EXPECT_EQ(rig.stack(frame.size()), frame);
    }
  }
}

TEST(Interrupts, OnlyInstructionsAreHeldToTheGatesDpl) {
  const std::pair<Byte, Code> instructions[] = {
      {kDevice, op::interrupt(kDevice)}, {kBreakpoint, op::int3()}, {kOverflowTrap, op::into()}};
  for (const auto& [vector, code] : instructions) {
    Rig rig(3);
    rig.cpu.flags |= flag::kOverflow;
    rig.set_gate(vector, Descriptor::gate(present(kInterruptGate, 2), code_selector(0), kTarget));
    rig.run(code);
    EXPECT_EQ(rig.faults, (Faults{{kGp, idt_error(vector)}}));
  }
  Rig rig(3);
  rig.set_gate(kDevice, Descriptor::gate(present(kInterruptGate, 0), code_selector(0), kTarget));
  raise_pin(rig, false);
  EXPECT_EQ(rig.cpu.ip, kTarget);
  EXPECT_EQ(rig.stack(2), (Words{kStart + 1, code_selector(3)}));
}

TEST(Interrupts, IntOfAFaultsVectorPushesNoErrorCode) {
  Rig rig;
  rig.run(op::interrupt(kGp));
  EXPECT_EQ(rig.cpu.regs[kSp], kStackTop - 6);
}

TEST(Interrupts, ADeviceMaySwitchTasks) {
  Rig rig(3);
  const Word task = rig.add_task(0);
  rig.set_gate(kDevice, Descriptor::gate(present(kTaskGate, 0), task));
  raise_pin(rig, false);
  EXPECT_EQ(rig.selector(kTr), task);
  EXPECT_EQ(rig.bench.read_word(kTaskBase + tss::kIp), kStart + 1);
}

TEST(Interrupts, ASingleStepWaitsOneInstructionAfterALoadOfSs) {
  Rig rig(3);
  rig.cpu.flags |= flag::kTrap;
  rig.cpu.regs[kCx] = stack_selector(3);
  rig.run(op::load_segment(kSs, op::reg(kCx)) + op::nop(), 3);
  EXPECT_EQ(rig.cpu.ip, handler(kSingleStep));
  EXPECT_EQ(rig.stack(1), Words{kStart + 3});
}

TEST(ErrorCodes, NameAVectorBeyondTheIdt) {
  Rig rig;
  rig.run(op::interrupt(0xFF));
  EXPECT_EQ(rig.faults, (Faults{{kGp, 0x7FA}}));
}

TEST(ErrorCodes, HaveExtSetWhileAPinIsServed) {
  for (const bool nmi : {false, true}) {
    const Byte vector = nmi ? Byte{kNmi} : kDevice;
    Rig absent(3);
    remove_gate(absent, vector);
    raise_pin(absent, nmi);
    EXPECT_EQ(absent.faults, (Faults{{kNp, static_cast<Word>(idt_error(vector) | kExternal)}}));
    EXPECT_EQ(absent.stack(2)[1], kStart + 1);

    Rig misdirected(3);
    misdirected.set_gate(vector, Descriptor::gate(present(kTrapGate, 0), kDataSelector));
    raise_pin(misdirected, nmi);
    EXPECT_EQ(misdirected.faults, (Faults{{kGp, 0x48 | kExternal}}));
  }
}

TEST(ErrorCodes, HaveExtSetWhileAnyExceptionIsDelivered) {
  const std::pair<Vector, Code> exceptions[] = {{kUd, op::undefined()},
                                                {kBoundRange, op::bound(kSp, op::at(0))},
                                                {kNm, op::escape(op::reg(0))},
                                                {kMathFault, op::wait()}};
  for (const auto& [vector, code] : exceptions) {
    Rig rig;
    rig.cpu.msw |= msw::kEmulate;
    rig.bench.core().set_error(true);
    remove_gate(rig, vector);
    rig.run(code);
    EXPECT_EQ(rig.faults, (Faults{{vector}, {kNp, static_cast<Word>(idt_error(vector) | kExternal)}}));
    EXPECT_EQ(rig.cpu.ip, handler(kNp));
  }
}

TEST(ErrorCodes, HaveExtAddedToZeroTooButNotForAnIntInstruction) {
  const auto faults_of = [](const Code& code) {
    Rig rig;
    const Word tiny = rig.add({kCodeBase, 0, present(kCode, 0)});
    rig.set_gate(kUd, Descriptor::gate(present(kTrapGate, 0), tiny, kTarget));
    rig.run(code);
    return rig.faults;
  };
  EXPECT_EQ(faults_of(op::undefined()), (Faults{{kUd}, {kGp, kExternal}}));
  EXPECT_EQ(faults_of(op::interrupt(kUd)), (Faults{{kGp, 0}}));
}

TEST(Interrupts, AHandlersLevelIsCheckedBeforeItsPresence) {
  Rig rig;
  const Word absent = rig.add({kCodeBase, 0xFFFF, kCode | 1U << 5U});
  rig.set_gate(kDevice, Descriptor::gate(present(kTrapGate, 0), absent));
  rig.run(op::interrupt(kDevice));
  EXPECT_EQ(rig.faults, (Faults{{kGp, without_rpl(absent)}}));
}

TEST(Interrupts, AGateNeedsOnlySixBytesInsideTheIdt) {
  for (const unsigned last : {4, 5}) {
    Rig rig;
    rig.cpu.segments[kIdtr].limit = 8 * kDevice + last;
    rig.run(op::interrupt(kDevice));
    EXPECT_EQ(rig.faults, (last == 5 ? Faults{} : Faults{{kGp, idt_error(kDevice)}}));
  }
}

TEST(DoubleFault, FollowsAFaultWhileDeliveringADivideErrorOrAProtectionFault) {
  constexpr Word kAbsent = 0x3F8;
  const std::pair<Vector, Code> faults[] = {{kDivideError, op::divide(op::reg(kAx))},
                                            {kTs, op::iret()},
                                            {kNp, op::load_segment(kDs, op::reg(kCx))},
                                            {kSsFault, op::load_segment(kSs, op::reg(kCx))},
                                            {kGp, op::jmp_far(0)}};
  for (const auto& [vector, code] : faults) {
    Rig rig;
    rig.cpu.flags |= flag::kNested;
    rig.cpu.regs[kCx] = kAbsent;
    rig.set_descriptor(kAbsent, {0, 0, kData});
    remove_gate(rig, vector);
    rig.run(code);
    EXPECT_EQ(rig.faults.at(0).vector, vector);
    EXPECT_EQ(rig.cpu.ip, handler(kDf));
    EXPECT_EQ(rig.stack(2), (Words{0, kStart}));
  }
}

TEST(DoubleFault, ReachesATaskWhenTheStackIsGone) {
  Rig rig;
  const Word task = rig.add_task(0);
  rig.set_gate(kDf, Descriptor::gate(present(kTaskGate, 0), task));
  rig.cpu.regs[kSp] = 0;
  rig.run(op::push(kAx));
  EXPECT_EQ(rig.selector(kTr), task);
  EXPECT_EQ(rig.cpu.regs[kSp], kStackTop / 2 - 2);
}

class Shutdown : public testing::Test {
 protected:
  void SetUp() override {
    rig.cpu.flags |= flag::kInterrupt;
    remove_gate(rig, kGp);
    remove_gate(rig, kDf);
    rig.put(kStart, op::jmp_far(0));
    rig.start();
    ASSERT_EQ(rig.bench.run(1000), Bench::Stop::kShutdown);
  }
  bool stays_down() {
    rig.cycles.clear();
    rig.bench.run(500);
    return rig.cycles.empty();
  }

  Rig rig;
};

TEST_F(Shutdown, IgnoresIntr) {
  rig.bench.core().set_intr(true);
  EXPECT_TRUE(stays_down());
}

TEST_F(Shutdown, IsLeftThroughNmiInProtectedMode) {
  ASSERT_TRUE(stays_down());
  rig.bench.core().set_nmi(true);
  rig.put(handler(kNmi), op::undefined());
  rig.advance();
  EXPECT_EQ(rig.cpu.ip, handler(kNmi));
  EXPECT_EQ(rig.cpu.msw, 0xFFF1);
  rig.advance();
  EXPECT_EQ(rig.cpu.ip, handler(kUd));
}

TEST_F(Shutdown, LastsUntilResetOnceAnNmiHasFaulted) {
  remove_gate(rig, kNmi);
  rig.bench.core().set_nmi(true);
  EXPECT_EQ(rig.bench.run(1000), Bench::Stop::kShutdown);
  rig.bench.core().set_nmi(false);
  rig.bench.step();
  rig.bench.core().set_nmi(true);
  EXPECT_TRUE(stays_down());

  rig.bench.reset();
  rig.advance();
  EXPECT_EQ(rig.cpu.msw, 0xFFF0);
  EXPECT_EQ(rig.cpu.ip, 0xFFF0);
}

}  // namespace
}  // namespace seg286::protection
