// SPDX-License-Identifier: MIT
// Every instruction that takes a selector, with every access byte, CPL, RPL and table, against the oracle.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include "testbench/protection/tests/lockstep.hpp"

namespace seg286::protection {
namespace {

constexpr Word kEntry = 0xF8;  // The last of the LDT.
constexpr Word kPointer = 0x10;
constexpr unsigned kCombinations = 256 * 4 * 4 * 2;

// The selector is in CX, on top of the stack and, after an offset, at DS:kPointer.
struct Form {
  const char* name;
  Code code;
  // How many of the combinations raise no exception, worked out from the manual's rules.
  unsigned accepted;
  bool returns = false;  // The stack holds a frame for RET or IRET.
};

// For one table, with the accessed bit either way. Data: 4 types and 1 of code, at the 30 triples of CPL, RPL
// and DPL where DPL is the largest; conforming code at all 64. A stack: 2 types, all three levels equal.
constexpr unsigned kDataLoads = 2 * 2 * (5 * 30 + 64);
constexpr unsigned kStackLoads = 2 * 2 * 2 * 4;
// Two types each of non-conforming code, with RPL <= CPL = DPL, and of conforming code, with DPL <= CPL.
// Taken for a gate or a TSS, the descriptor leads nowhere.
constexpr unsigned kDirectTransfers = 2 * 2 * 2 * (10 + 40);
// CPL <= RPL, and DPL = RPL or, if conforming, DPL <= RPL.
constexpr unsigned kReturns = 2 * 2 * 2 * (10 + 30);
// Ring 0, the GDT, one type, any DPL and RPL.
constexpr unsigned kSystemLoads = 4 * 4;

const Form kForms[] = {
    {"MovDs", op::load_segment(kDs, op::reg(kCx)), kDataLoads},
    {"MovEs", op::load_segment(kEs, op::reg(kCx)), kDataLoads},
    {"MovSs", op::load_segment(kSs, op::reg(kCx)), kStackLoads},
    {"MovDsFromMemory", op::load_segment(kDs, op::at(kPointer + 2)), kDataLoads},
    {"MovEsFromMemory", op::load_segment(kEs, op::at(kPointer + 2)), kDataLoads},
    {"MovSsFromMemory", op::load_segment(kSs, op::at(kPointer + 2)), kStackLoads},
    {"PopDs", op::pop_segment(kDs), kDataLoads},
    {"PopEs", op::pop_segment(kEs), kDataLoads},
    {"PopSs", op::pop_segment(kSs), kStackLoads},
    {"Lds", op::load_pointer(kDs, kBx, op::at(kPointer)), kDataLoads},
    {"Les", op::load_pointer(kEs, kBx, op::at(kPointer)), kDataLoads},
    {"Jmp", op::jmp_far(op::at(kPointer)), kDirectTransfers},
    {"Call", op::call_far(op::at(kPointer)), kDirectTransfers},
    {"Ret", op::ret_far(2), kReturns, true},
    {"Iret", op::iret(), kReturns, true},
    {"Lldt", op::lldt(op::reg(kCx)), kSystemLoads},
    {"Ltr", op::ltr(op::reg(kCx)), kSystemLoads},
    {"Lar", op::lar(kAx, op::reg(kCx)), kCombinations},
    {"Lsl", op::lsl(kAx, op::reg(kCx)), kCombinations},
    {"Verr", op::verr(op::reg(kCx)), kCombinations},
    {"Verw", op::verw(op::reg(kCx)), kCombinations},
};

std::ostream& operator<<(std::ostream& out, const Form& form) { return out << form.name; }

void set_up_combination(Rig& rig, const Form& form, unsigned level, Word selector, Byte access) {
  rig.enter_ring(level);
  rig.cpu.regs[kCx] = selector;
  rig.cpu.flags = flag::kAlwaysSet | ((access & kAccessed) != 0 ? flag::kZero : 0);
  rig.set_descriptor(selector, {0xABCDEF, 0x1234, access, 0xFFFF});
  rig.set_descriptor(selector ^ kLocal, {});
  rig.write(kDataBase + kPointer, Words{kTarget, selector});
  rig.push(form.returns ? Words{kTarget, selector, flag::kAlwaysSet, kStackTop, stack_selector(rpl(selector))}
                        : Words{selector});
}

// Whatever the oracle says: the handler of a refused load finds the data registers and the descriptor as they
// were, and the state to restart from on its stack.
bool left_untouched(const Rig& rig, const CpuState& before, Word selector) {
  CpuState expected = rig.cpu;
  for (const Segment segment : {kEs, kDs, kLdtr, kTr}) expected.segments[segment] = before.segments[segment];
  expected.regs = before.regs;
  expected.regs[kSp] = rig.cpu.regs[kSp];
  Words pushed;
  for (const BusCycle& cycle : rig.cycles) {
    if (cycle.is_write() && table_offset(cycle.address - rig.address_of(selector)) == 0 &&
        cycle.address < kIdtBase)
      return false;
    if (cycle.is_write() && cycle.address >= stack_base(0)) pushed.push_back(cycle.value());
  }
  Words frame = {before.flags, before.segments[kCs].selector, before.ip, without_rpl(selector)};
  if (before.cpl > 0) frame.insert(frame.begin(), {before.segments[kSs].selector, before.regs[kSp]});
  return differences(expected, rig.cpu).empty() && pushed == frame;
}

class EverySelector : public testing::TestWithParam<Form> {};

TEST_P(EverySelector, AgreesWithTheOracle) {
  const Form& form = GetParam();
  Rig rig;
  rig.put(kStart, form.code);
  const CpuState initial = rig.cpu;
  unsigned accepted = 0;
  for (unsigned i = 0; i < kCombinations; ++i) {
    const Byte access = i % 256;
    const Word selector = kEntry | (i / 256 % 8);
    const unsigned level = i / 256 / 8;
    const auto combination = [&] {
      return fmt::format("CPL {}, selector {:04X}, access {:02X}\n", level, selector, access);
    };
    rig.cpu = initial;
    set_up_combination(rig, form, level, selector, access);
    const CpuState before = rig.cpu;
    oracle::Machine machine(before, [&](Address address) { return rig.bench.memory()[address]; });
    ASSERT_EQ(run_in_lockstep(rig, machine, [] { return true; }), "") << combination();
    if (rig.faults.empty()) ++accepted;
    if (rig.faults.size() == 1 && rig.faults[0].error == without_rpl(selector)) {
      ASSERT_TRUE(left_untouched(rig, before, selector)) << combination();
    }
  }
  EXPECT_EQ(accepted, form.accepted);
}

INSTANTIATE_TEST_SUITE_P(Forms, EverySelector, testing::ValuesIn(kForms),
                         [](const auto& form) { return form.param.name; });

}  // namespace
}  // namespace seg286::protection
