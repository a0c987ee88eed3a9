// SPDX-License-Identifier: MIT
// Mistakes that 286 emulators have shipped.
#include <gtest/gtest.h>

#include "testbench/protection/tests/loadall_image.hpp"

namespace seg286::protection {
namespace {

TEST(ShippedMistakes, SlotZeroOfTheLdtIsNotNull) {
  const std::tuple<Segment, Type, Code> loads[] = {{kDs, kData, op::load_segment(kDs, op::reg(kCx))},
                                                   {kSs, kData, op::load_segment(kSs, op::reg(kCx))},
                                                   {kCs, kCode, op::jmp_far(kLocal, kTarget)}};
  for (const auto& [segment, type, code] : loads) {
    Rig rig;
    rig.set_descriptor(kLocal, {0x123456, 0xFFF, present(type, 0)});
    rig.cpu.regs[kCx] = kLocal;
    rig.run(code);
    EXPECT_EQ(rig.faults, Faults{});
    EXPECT_EQ(rig.cpu.segments[segment].base, 0x123456U);
    EXPECT_EQ(rig.cpu.segments[segment].access, present(type | kAccessed, 0));
  }
}

TEST(ShippedMistakes, ANewTasksCsIsLookedUpInItsOwnLdt) {
  constexpr Address kOtherLdt = 0x015000;
  constexpr Word kLocalCode = 0x08 | kLocal | 3;
  Rig rig;
  const Word task = rig.add_task(3);
  rig.write(kOtherLdt + table_offset(kLocalCode), Descriptor{0x123456, 0xFFF, present(kCode, 3)});
  rig.bench.write_word(kOtherTaskBase + tss::kLdtSelector, rig.add({kOtherLdt, 0x0F, present(kLdt, 0)}));
  rig.bench.write_word(kOtherTaskBase + tss::selector(kCs), kLocalCode);
  rig.run(op::jmp_far(task));
  EXPECT_EQ(rig.faults, Faults{});
  EXPECT_EQ(rig.cpu.segments[kCs].base, 0x123456U);
}

TEST(ShippedMistakes, CsDoesNotKeepTheRplStoredInAGate) {
  for (const unsigned from : {1, 3}) {
    for (Word stored = 0; stored < 4; ++stored) {
      Rig rig(from);
      const Word code = without_rpl(code_selector(1)) | stored;
      rig.run(op::call_far(rig.add(Descriptor::gate(present(kCallGate, 3), code, kTarget))));
      EXPECT_EQ(rig.selector(kCs), code_selector(1));
    }
  }
}

TEST(ShippedMistakes, IretRefusesATaskThatIsNotBusy) {
  Rig rig;
  const Word task = rig.add_task(0, kTss);
  rig.bench.write_word(kTaskBase + tss::kLink, task);
  rig.cpu.flags |= flag::kNested;
  rig.run(op::iret());
  EXPECT_EQ(rig.faults, (Faults{{kTs, task}}));
  EXPECT_EQ(rig.selector(kTr), kTaskSelector);
  EXPECT_EQ(rig.descriptor(kTaskSelector).rights().type(), kBusyTss);
  // The task has been saved by then, as if it had left, while the handler finds NT still set.
  EXPECT_EQ(rig.read(kTaskBase + tss::kIp, 2), (Words{kStart + 1, flag::kAlwaysSet}));
  EXPECT_EQ(rig.stack(4), (Words{task, kStart, code_selector(0), flag::kAlwaysSet | flag::kNested}));
}

// A 386 would take these bits for a higher base, a larger limit and 32-bit operands.
TEST(ShippedMistakes, TheFourthWordOfADescriptorIsIgnored) {
  Rig rig(3);
  const Word gate = rig.add(Descriptor::gate(present(kCallGate, 3), code_selector(0), kTarget));
  const Word data = rig.cpu.regs[kCx] = rig.add({kDataBase, 0xFF, present(kData, 0)});
  for (Word selector = 0; selector <= data; selector += 8)
    rig.bench.write_word(rig.address_of(selector) + 6, 0xFFFF);
  rig.bench.write_word(kDataBase + 0xFE, 0x1234);
  rig.put(kTarget,
          op::load_segment(kDs, op::reg(kCx)) + op::load(kAx, op::at(0xFE)) + op::load(kAx, op::at(0x100)));
  rig.run(op::call_far(gate), 4);
  EXPECT_EQ(rig.cpu.regs[kAx], 0x1234);
  EXPECT_EQ(rig.faults, (Faults{{kGp, 0}}));
  EXPECT_EQ(rig.descriptor(data).reserved, 0xFFFF);
}

TEST(ShippedMistakes, StringMovesUseTheBasesThatLoadallSet) {
  constexpr Address kFrom = 0x345678;
  constexpr Address kTo = 0xABCDEF;
  Rig rig;
  rig.enter_real_mode();
  CpuState next = rig.cpu;
  next.ip = kTarget;
  next.regs[kCx] = 3;
  next.segments[kDs].base = kFrom;
  next.segments[kEs].base = kTo;
  write_loadall_image(rig, next);
  rig.write(kFrom, Words{1, 2, 3, 4, 5});
  rig.put(kTarget, op::rep() + op::movsw() + op::movsw() + op::lodsw() + op::stosw());
  rig.run(op::loadall(), 5);
  EXPECT_EQ(rig.read(kTo, 6), (Words{1, 2, 3, 4, 5, 0}));
}

}  // namespace
}  // namespace seg286::protection
