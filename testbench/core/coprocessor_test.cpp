// SPDX-License-Identifier: MIT
// The core's side of the coprocessor interface, against a stand-in that only asks for words.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <random>

#include "testbench/core/real_machine.hpp"

namespace seg286::test {
namespace {

constexpr std::uint32_t kOpcodePort = 0xF8, kDataPort = 0xFA;
constexpr std::uint16_t kStatusWord = 0x3841;
constexpr unsigned kOverrunVector = 9, kProtectionVector = 13, kErrorVector = 16;

// Asks for `words` words from each instruction's first write on, and is busy until they have moved.
class StandIn {
 public:
  StandIn(RealMachine& machine, unsigned words) {
    machine.bench.hooks().input = [this](const BusCycle& cycle) {
      return cycle.address == kOpcodePort ? kStatusWord : 0x1100 * ++given_ + 0x22;
    };
    machine.bench.hooks().bus_cycle = [this, &machine, words](const BusCycle& cycle) {
      machine.cycles.push_back(cycle);
      if (!cycle.is_io()) return;
      if (cycle.address == kOpcodePort && cycle.is_write()) left_ = words;
      if (cycle.address == kDataPort) --left_;
      machine.bench.core().set_pereq(left_ > 0);
      machine.bench.core().set_busy(left_ > 0);
    };
  }

 private:
  unsigned left_ = 0;
  unsigned given_ = 0;
};

// The data cycles but those at FCh: "<20010=0201" is a read and ">FA=0201" a write.
std::string traffic(const RealMachine& machine) {
  std::string text;
  for (const BusCycle& cycle : machine.data_cycles()) {
    if (cycle.address == 0xFC) continue;
    text += fmt::format("{}{}{:X}={:0{}X}", text.empty() ? "" : " ", cycle.is_write() ? '>' : '<',
                        cycle.address, cycle.value(), 2 * cycle.size());
  }
  return text;
}

std::string traffic_of(const std::string& source, unsigned words) {
  RealMachine machine(source);
  machine.bench.load(RealMachine::kData + 0x10, {1, 2, 3, 4, 5});
  const StandIn coprocessor(machine, words);
  EXPECT_EQ(machine.run(), Bench::Stop::kHalt);
  return traffic(machine);
}

TEST(DataChannel, MovesWordsInTheDirectionOfTheOpcode) {
  EXPECT_EQ(traffic_of("fld dword [0x10]|wait", 2), ">F8=06D9 <20010=0201 >FA=0201 <20012=0403 >FA=0403");
  EXPECT_EQ(traffic_of("fst dword [es:0x10]|wait", 2), ">F8=16D9 <FA=1122 >30010=1122 <FA=2222 >30012=2222");
  EXPECT_EQ(traffic_of("fldcw [0x10]|wait", 1), ">F8=2ED9 <20010=0201 >FA=0201");
  EXPECT_EQ(traffic_of("fnsave [0x10]|wait", 1), ">F8=36DD <FA=1122 >20010=1122");
}

TEST(DataChannel, SplitsWordsAtOddAddresses) {
  EXPECT_EQ(traffic_of("fld dword [0x11]|wait", 2),
            ">F8=06D9 <20011=02 <20012=03 >FA=0302 <20013=04 <20014=05 >FA=0504");
  EXPECT_EQ(traffic_of("fist word [0x11]|wait", 1), ">F8=16DF <FA=1122 >20011=22 >20012=11");
}

TEST(DataChannel, DoesNotServeAnInstructionAtTheLastOnesOperand) {
  EXPECT_EQ(traffic_of("fild word [0x10]|fist word [0x20]|wait", 1),
            ">F8=06DF <20010=0201 >FA=0201 >F8=16DF <FA=1122 >20020=1122");
}

TEST(DataChannel, GoesBeforeTheNextInstruction) {
  EXPECT_EQ(traffic_of("fld dword [0x10]|mov [0x12],ax", 2),
            ">F8=06D9 <20010=0201 >FA=0201 <20012=0403 >FA=0403 >20012=0000");
}

TEST(DataChannel, RaisesException9AtTheFirstWordBeyondTheLimit) {
  for (unsigned limit = 0x10; limit <= 0x18; ++limit) {
    RealMachine machine("fstp qword [0x10]|wait");
    machine.initial.segments[kDs].limit = limit;
    const StandIn coprocessor(machine, 4);
    machine.run();
    const unsigned fitting = std::min(4U, (limit + 1 - 0x10) / 2);
    EXPECT_EQ(machine.handler().value_or(0), fitting == 4   ? 0
                                             : fitting == 0 ? kProtectionVector
                                                            : kOverrunVector);
    for (unsigned word = 0; word < 5; ++word) {
      EXPECT_EQ(machine.bench.read_word(RealMachine::kData + 0x10 + 2 * word) != 0, word < fitting) << limit;
    }
  }
}

TEST(DataChannel, EndsAtFfffInASegmentThatExpandsDown) {
  RealMachine machine("fld qword [0xFFFC]|wait");
  machine.initial.segments[kDs].limit = 0x100;
  machine.initial.segments[kDs].access = 0x97;
  const StandIn coprocessor(machine, 4);
  machine.run();
  EXPECT_EQ(machine.handler(), kOverrunVector);
  EXPECT_EQ(traffic(machine).find(">F8=06DD <2FFFC=0000 >FA=0000 <2FFFE=0000 >FA=0000 >40FFE"), 0U);
}

TEST(DataChannel, StoresNothingInAReadOnlySegment) {
  for (const char* source : {"fst dword [0]", "fnstenv [0]", "fnstsw [0]", "fld dword [0]"}) {
    RealMachine machine(source);
    machine.initial.segments[kDs].access = 0x91;
    machine.run();
    EXPECT_EQ(machine.handler() == kProtectionVector, source[1] != 'l') << source;
  }
}

// The channel runs beside a string copy, under HOLD and wait states.
TEST(DataChannel, KeepsEachWordsCyclesTogether) {
  const Bytes program = assemble("frstor [bx]|mov si,0x100|mov cx,20|rep movsw|wait");
  for (unsigned seed = 0; seed < 40; ++seed) {
    std::mt19937 random(seed);
    RealMachine machine(program);
    const unsigned operand = machine.initial.regs[kBx] = seed % 2;
    for (unsigned i = 0; i < 0x140; ++i) machine.bench.memory()[RealMachine::kData + i] = random();
    Core& core = machine.bench.core();
    machine.bench.hooks().wait_states = [&](const BusCycle&) { return random() % 3; };
    unsigned words = 0;
    bool in_word = false;
    machine.each_clock = [&] {
      if (random() % 4 == 0) core.set_hold(random() % 3 == 0);
      core.set_pereq(words < 47 && random() % 8 == 0);
      core.set_busy(words < 47 && !machine.retired.empty());
      EXPECT_FALSE(in_word && (core.peack() || core.hlda()));
      in_word = in_word || core.peack();
      if (!in_word || core.tstate() != TState::kTs) return;
      const std::uint32_t address = RealMachine::kData + operand + 2 * words;
      if (core.address() != kDataPort) {
        EXPECT_EQ(core.address(), address + (core.peack() ? 0 : 1));
        return;
      }
      EXPECT_EQ(core.write_data(), machine.bench.read_word(address));
      in_word = false;
      ++words;
    };
    machine.run();
    EXPECT_EQ(words, 47U);
    for (unsigned i = 0; i < 40; i += 2) {
      ASSERT_EQ(machine.bench.read_word(RealMachine::kExtra + i),
                machine.bench.read_word(RealMachine::kData + 0x100 + i));
    }
  }
}

TEST(ControlForms, ReadTheStatusFromTheOpcodePort) {
  EXPECT_EQ(traffic_of("fnstsw ax|mov [0],ax", 0), ">F8=E0DF <F8=3841 >20000=3841");
  EXPECT_EQ(traffic_of("fnstcw [2]", 0), ">F8=3ED9 <F8=3841 >20002=3841");
}

TEST(ControlForms, HeedBusyAndErrorAsListed) {
  struct Form {
    const char* source;
    bool heeds_busy, heeds_error;
  };
  for (const Form& form : {Form{"fld1", true, true},
                           {"fst dword [0]", true, true},
                           {"fldcw [0]", true, true},
                           {"fnsave [0]", true, false},
                           {"fnstsw [0]", true, false},
                           {"fnstsw ax", true, false},
                           {"fninit", false, false}}) {
    const Bytes program = assemble(form.source);
    RealMachine busy(program);
    busy.bench.core().set_busy(true);
    EXPECT_EQ(busy.run(200) == Bench::Stop::kClockLimit, form.heeds_busy) << form.source;
    if (form.heeds_busy) {
      busy.bench.core().set_nmi(true);
      busy.run(200);
      EXPECT_EQ(busy.handler(), 2U);
      EXPECT_EQ(busy.stacked(0), 0);
    }
    RealMachine failed(program);
    failed.bench.core().set_error(true);
    failed.run();
    EXPECT_EQ(failed.handler() == kErrorVector, form.heeds_error) << form.source;
  }
}

}  // namespace
}  // namespace seg286::test
