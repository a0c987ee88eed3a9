// SPDX-License-Identifier: MIT
// Privileged and trusted instructions, the selector tests, the system registers, ESC and WAIT.
#include <gtest/gtest.h>

#include "testbench/protection/tests/rig.hpp"

namespace seg286::protection {
namespace {

const Faults kForbidden = {{kGp, 0}};

TEST(Privilege, SystemRegistersAreLoadedInRing0Only) {
  for (const Code& code :
       {op::lgdt(op::at(0)), op::lidt(op::at(0)), op::lldt(op::reg(kAx)), op::lldt(op::at(0)),
        op::ltr(op::reg(kCx)), op::ltr(op::at(2)), op::lmsw(op::reg(kAx)), op::lmsw(op::at(0)), op::clts(),
        op::hlt(), op::loadall()}) {
    for (unsigned level = 0; level < 4; ++level) {
      Rig rig(level);
      rig.cpu.flags |= flag::kIopl;
      rig.cpu.regs[kCx] = rig.add_task(0);
      rig.bench.write_word(kDataBase + 2, rig.cpu.regs[kCx]);
      rig.run(code);
      EXPECT_EQ(rig.faults, level == 0 ? Faults{} : kForbidden);
    }
  }
}

TEST(Privilege, TrustedInstructionsNeedCplAtOrBelowIopl) {
  const Code in_dx = {0xED};
  const Code out_dx = {0xEF};
  for (const Code& code :
       {op::in(0x80), op::out(0x80), in_dx, out_dx, op::insw(), op::outsw(), op::rep() + op::insw(),
        op::rep() + op::outsw(), op::cli(), op::sti(), op::lock() + op::nop()}) {
    for (unsigned pair = 0; pair < 16; ++pair) {
      const unsigned level = pair / 4;
      const unsigned iopl = pair % 4;
      Rig rig(level);
      rig.cpu.flags |= flag::iopl(iopl);
      rig.cpu.regs[kCx] = 2;
      rig.run(code);
      EXPECT_EQ(rig.faults, level <= iopl ? Faults{} : kForbidden);
      for (const BusCycle& cycle : rig.cycles) EXPECT_TRUE(level <= iopl || !cycle.is_io());
    }
  }
}

TEST(Privilege, PopfAndIretSilentlyKeepIfAndIopl) {
  const auto flags_after = [](const Code& code, unsigned level) {
    Rig rig(level);
    rig.cpu.flags |= flag::iopl(1);
    rig.push({flag::kIopl | flag::kInterrupt | flag::kZero});
    if (code.bytes == op::iret().bytes) rig.push({kTarget, code_selector(level)});
    rig.run(code);
    return rig.cpu.flags;
  };
  for (const Code& code : {op::popf(), op::iret()}) {
    EXPECT_EQ(flags_after(code, 0), 0x3242);
    EXPECT_EQ(flags_after(code, 1), 0x1242);
    EXPECT_EQ(flags_after(code, 2), 0x1042);
  }
}

constexpr Word kUnchanged = 0xDEAD;

// AX if ZF is set afterwards; else AX must not have changed.
std::optional<Word> inspect(const Code& code, Byte access) {
  Rig rig(2);
  rig.cpu.regs[kAx] = kUnchanged;
  rig.cpu.regs[kCx] = without_rpl(rig.add({0xABCDEF, 0x1234, access}));
  rig.run(code);
  if ((rig.cpu.flags & flag::kZero) != 0) return rig.cpu.regs[kAx];
  EXPECT_EQ(rig.cpu.regs[kAx], kUnchanged);
  return std::nullopt;
}

TEST(SelectorTests, LarGivesTheRightsOfWhatIsVisible) {
  const Code lar = op::lar(kAx, op::reg(kCx));
  EXPECT_EQ(inspect(lar, present(kData, 2)), 0xD200);
  EXPECT_EQ(inspect(lar, kCallGate | 3U << 5U), 0x6400);
  EXPECT_EQ(inspect(lar, present(kConforming, 0)), 0x9E00);
  EXPECT_EQ(inspect(lar, present(kData, 1)), std::nullopt);
  for (unsigned type = 0; type < 16; ++type) {
    EXPECT_EQ(inspect(lar, present(type, 3)).has_value(), type >= kTss && type <= kTaskGate) << type;
  }
}

TEST(SelectorTests, WriteNothing) {
  const op::Operand selector = op::reg(kCx);
  for (const Code& code :
       {op::lar(kAx, selector), op::lsl(kAx, selector), op::verr(selector), op::verw(selector)}) {
    Rig rig;
    rig.cpu.regs[kCx] = rig.add({kDataBase, 0xFF, present(kData, 0)});
    rig.run(code);
    EXPECT_NE(rig.cpu.flags & flag::kZero, 0);
    for (const BusCycle& cycle : rig.cycles) EXPECT_FALSE(cycle.is_write());
  }
}

TEST(SelectorTests, LslGivesLimitsButNoGatesOffset) {
  const Code lsl = op::lsl(kAx, op::reg(kCx));
  for (const Type type : {kDataDown, kExecuteOnly, kTss, kBusyTss, kLdt})
    EXPECT_EQ(inspect(lsl, present(type, 2)), 0x1234);
  EXPECT_EQ(inspect(lsl, present(kCallGate, 2)), std::nullopt);
}

TEST(SelectorTests, VerrAndVerwAnswerAsALoadAndAReferenceWould) {
  const Code verr = op::verr(op::reg(kCx));
  const Code verw = op::verw(op::reg(kCx));
  EXPECT_TRUE(inspect(verr, present(kReadOnly, 2)) && inspect(verr, present(kConforming, 0)) &&
              inspect(verw, present(kData, 3)));
  EXPECT_FALSE(inspect(verr, present(kExecuteOnly, 2)) || inspect(verr, present(kLdt, 2)));
  EXPECT_FALSE(inspect(verw, present(kReadOnly, 2)) || inspect(verw, present(kCode, 2)) ||
               inspect(verw, present(kData, 1)));
}

TEST(SelectorTests, ArplOnlyEverRaisesTheRpl) {
  for (Word pair = 0; pair < 16; ++pair) {
    const Word given = pair / 4;
    const Word caller = pair % 4;
    Rig rig(3);
    rig.cpu.regs[kAx] = 0x1234 | given;
    rig.cpu.regs[kCx] = caller;
    rig.bench.write_word(kDataBase, 0x1234 | given);
    rig.run(op::arpl(op::reg(kAx), kCx) + op::arpl(op::at(0), kCx), 2);
    EXPECT_EQ(rig.cpu.regs[kAx], 0x1234 | std::max(given, caller));
    EXPECT_EQ(rig.bench.read_word(kDataBase), rig.cpu.regs[kAx]);
    EXPECT_EQ((rig.cpu.flags & flag::kZero) != 0, given < caller);
  }
}

TEST(SystemRegisters, TableRegistersTakeFiveBytesAndGiveSix) {
  Rig rig;
  rig.write(kDataBase, Words{0x1122, 0x3344, 0x5566, 0x7788, 0x99AA, 0xBBCC});
  rig.run(op::lgdt(op::at(0)) + op::lidt(op::at(6)) + op::sgdt(op::at(0x20)) + op::sidt(op::at(0x26)), 4);
  EXPECT_EQ(rig.read(kDataBase + 0x20, 6), (Words{0x1122, 0x3344, 0xFF66, 0x7788, 0x99AA, 0xFFCC}));
}

TEST(SystemRegisters, SgdtCutByTheLimitStoresOnlyItsFirstWord) {
  Rig rig;
  rig.cpu.segments[kDs].limit = 4;
  rig.write(kDataBase, Words{1, 2, 3});
  rig.run(op::sgdt(op::at(0)));
  EXPECT_EQ(rig.faults, kForbidden);
  EXPECT_EQ(rig.read(kDataBase, 3), (Words{rig.cpu.segments[kGdtr].limit, 2, 3}));
}

TEST(SystemRegisters, LtrMarksItsTaskBusyAndANullLdtHoldsNothing) {
  Rig rig;
  const Word task = rig.cpu.regs[kCx] = rig.add_task(0);
  rig.cpu.regs[kDx] = kLocal;
  rig.set_descriptor(kLocal, rig.descriptor(kDataSelector));
  rig.run(op::ltr(op::reg(kCx)) + op::str(op::reg(kSi)) + op::sldt(op::reg(kDi)) + op::lldt(op::reg(kAx)) +
              op::load_segment(kEs, op::reg(kDx)),
          5);
  EXPECT_EQ(rig.descriptor(task).rights().type(), kBusyTss);
  EXPECT_EQ(rig.cpu.regs[kSi], task);
  EXPECT_EQ(rig.cpu.regs[kDi], kLdtSelector);
  EXPECT_EQ(rig.faults, (Faults{{kGp, kLocal}}));
}

TEST(SystemRegisters, LmswSetsPeButCannotClearIt) {
  Rig rig;
  rig.enter_real_mode();
  rig.cpu.regs[kCx] = 0xF;
  rig.run(op::lmsw(op::reg(kCx)) + op::clts() + op::smsw(op::reg(kBx)) + op::lmsw(op::reg(kAx)) +
              op::smsw(op::reg(kDx)),
          5);
  EXPECT_EQ(rig.cpu.regs[kBx], 0xFFF7);
  EXPECT_EQ(rig.cpu.regs[kDx], 0xFFF1);
}

TEST(Coprocessor, EscTrapsOnEmOrTsAndWaitOnMpWithTs) {
  const Faults trapped = {{kNm}};
  for (Word bits = 0; bits < 16; bits += 2) {
    const auto faults_of = [bits](const Code& code) {
      Rig rig(3);
      rig.cpu.msw |= bits;
      rig.run(code);
      EXPECT_TRUE(rig.faults.empty() || rig.stack(1) == Words{kStart});
      return rig.faults;
    };
    const bool switched = (bits & msw::kTaskSwitched) != 0;
    const Faults by_escape = switched || (bits & msw::kEmulate) != 0 ? trapped : Faults{};
    EXPECT_EQ(faults_of(op::escape(op::reg(0))), by_escape);
    EXPECT_EQ(faults_of(op::in_segment(kEs) + op::escape(op::at(0))), by_escape);
    EXPECT_EQ(faults_of(op::wait()), switched && (bits & msw::kMonitor) != 0 ? trapped : Faults{});
  }
}

}  // namespace
}  // namespace seg286::protection
