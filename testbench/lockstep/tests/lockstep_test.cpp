// SPDX-License-Identifier: MIT
// The lockstep library, beside the oracle, beside our own core running freely, and on single points.
#include <gmock/gmock.h>

#include <random>

#include "sc_models/bench/bench.hpp"
#include "support/testing/files.hpp"
#include "testbench/lockstep/include/seg286_lockstep.h"
#include "testbench/protection/differential/case.hpp"

namespace seg286 {
namespace {

using Bytes = std::vector<std::uint8_t>;
using testing::HasSubstr;

class Lockstep : public testing::Test {
 protected:
  ~Lockstep() override { seg286_lockstep_free(model_); }

  void load(std::uint32_t address, const Bytes& bytes) {
    for (const std::uint8_t byte : bytes) seg286_lockstep_poke(model_, address++, byte);
  }
  // In real mode, at 0000:1000, with IF set.
  void start(const Bytes& code) {
    seg286_lockstep_reset(model_);
    load(0x1000, code);
    for (const auto& [name, value] : {std::pair{"cs", 0}, {"ip", 0x1000}, {"sp", 0x800}, {"flags", 0x202}})
      seg286_lockstep_set(model_, name, value);
  }
  // Calls seg286_lockstep_set or seg286_lockstep_check with every register.
  void each_register(decltype(seg286_lockstep_set)* call, const CpuState& state) {
    const std::array<std::string, 8> general = {"ax", "cx", "dx", "bx", "sp", "bp", "si", "di"};
    const std::array<std::string, 8> segments = {"es", "cs", "ss", "ds", "ldtr", "tr", "gdtr", "idtr"};
    for (const auto& [name, value] : {std::pair<const char*, unsigned>{"msw", state.msw},
                                      {"cpl", state.cpl},
                                      {"ip", state.ip},
                                      {"flags", state.flags}})
      call(model_, name, value);
    for (unsigned i = 0; i < 8; ++i) {
      call(model_, general[i].c_str(), state.regs[i]);
      if (i < kGdtr) call(model_, segments[i].c_str(), state.segments[i].selector);
      if (i < kGdtr) call(model_, (segments[i] + ".access").c_str(), state.segments[i].access);
      call(model_, (segments[i] + ".base").c_str(), state.segments[i].base);
      call(model_, (segments[i] + ".limit").c_str(), state.segments[i].limit);
    }
  }
  std::uint32_t get(const char* name) { return seg286_lockstep_get(model_, name); }
  std::string difference() { return seg286_lockstep_difference(model_); }

  seg286_lockstep* model_ = seg286_lockstep_new();
};

TEST_F(Lockstep, AgreesWithTheOracleOnRandomCasesOfProtectedMode) {
  namespace p = protection;
  for (std::uint32_t number = 0; number < 500; ++number) {
    const p::Case item = p::make_case(16, number);
    if (item.doubts[static_cast<std::size_t>(p::Doubt::kNearCallBeyondLimit)]) continue;
    p::oracle::Machine yours = p::enter_subject(item.arena);
    seg286_lockstep_reset(model_);
    for (unsigned i = 0; i < p::arena::kSize; ++i)
      load(p::arena::kBase + i, {yours.memory.byte(p::arena::kBase + i)});
    for (unsigned i = 0; i < p::monitor::kStackTop; ++i)
      load(p::monitor::kBase + i, {yours.memory.byte(p::monitor::kBase + i)});
    each_register(seg286_lockstep_set, yours.cpu);
    while (!p::has_ended(yours)) {
      p::oracle::step(yours);
      if (yours.trap_due) p::oracle::step(yours);
      seg286_lockstep_step(model_);
      if (!yours.shut_down) each_register(seg286_lockstep_check, yours.cpu);
    }
    for (const auto& [address, byte] : yours.memory.written()) seg286_lockstep_wrote(model_, address, byte);
    seg286_lockstep_check_writes(model_);
    ASSERT_EQ(difference(), "") << describe(item);
  }
}

TEST_F(Lockstep, FollowsACoreThatIsInterruptedAtRandom) {
  // STI; again: MOV CX,9; REP MOVSW; MOV SS,DX; ADD AX,SI; PUSH AX; POP BX; HLT; JMP again. The handler: INC
  // BP; IRET.
  const Bytes program = {0xFB, 0xB9, 9,    0,    0xF3, 0xA5, 0x8E, 0xD2, 0x01,
                         0xF0, 0x50, 0x5B, 0xF4, 0xEB, 0xF2, 0x45, 0xCF};
  constexpr std::uint16_t kRepeated = 0x1004;
  constexpr std::uint8_t kVector = 32;
  Bench yours;
  CpuState state;
  state.ip = 0x1000;
  state.regs = {0, 0, 0, 0, 0x800, 0, 0x1000, 0x3001};
  for (const auto& [address, bytes] :
       {std::pair<unsigned, Bytes>{0x1000, program}, {4 * 2, {0x0F, 0x10}}, {4 * kVector, {0x0F, 0x10}}}) {
    yours.load(address, bytes);
    load(address, bytes);
  }
  each_register(seg286_lockstep_set, state);
  yours.hooks().input = [](const BusCycle&) { return kVector; };
  yours.hooks().bus_cycle = [&](const BusCycle& cycle) {
    if (cycle.status == BusStatus::kInterruptAck) yours.core().set_intr(false);
    for (unsigned i = 0; cycle.status == BusStatus::kMemoryWrite && i < cycle.size(); ++i)
      seg286_lockstep_wrote(model_, cycle.address + i, cycle.value() >> 8 * i);
  };
  yours.reset(state);
  Core& core = yours.core();
  while ((core.events() & event::kEntered) == 0) yours.step();

  std::mt19937 random(286);
  std::map<std::string, unsigned> seen;
  for (unsigned clock = 0; clock < 30000; ++clock) {
    if (random() % 150 == 0) core.set_intr(true);
    core.set_nmi(random() % 400 == 0);
    yours.step();
    if ((core.events() & event::kBoundary) == 0) continue;
    state = core.state();
    if ((core.events() & event::kRetire) != 0 && state.ip != kRepeated) {
      seg286_lockstep_step(model_);
    } else if (get("ip") == kRepeated && get("cx") != state.regs[kCx]) {
      ++seen["inside REP"];
      seg286_lockstep_repeat(model_, get("cx") - state.regs[kCx]);
    } else if ((core.events() & event::kRetire) != 0) {
      seg286_lockstep_step(model_);
    }
    if ((core.events() & event::kEntered) != 0) {
      ++seen[core.vector() == kVector ? "INTR" : "NMI"];
      core.vector() == kVector ? seg286_lockstep_interrupt(model_, kVector) : seg286_lockstep_nmi(model_);
    }
    each_register(seg286_lockstep_check, state);
    if (core.activity() == Activity::kHalted) seg286_lockstep_check_writes(model_);
    ASSERT_EQ(difference(), "");
  }
  for (const char* kind : {"inside REP", "INTR", "NMI"}) EXPECT_GT(seen[kind], 10) << kind;
}

TEST_F(Lockstep, KeepsTheFirstDifferenceInARegisterACacheMemoryOrAPort) {
  start({0x8E, 0xDC});  // MOV DS,SP
  EXPECT_TRUE(seg286_lockstep_step(model_));
  EXPECT_FALSE(seg286_lockstep_check(model_, "ds.base", 0x800));
  EXPECT_FALSE(seg286_lockstep_check(model_, "ip", 0));
  EXPECT_FALSE(seg286_lockstep_step(model_));
  EXPECT_EQ(difference(),
            "after step 1, the instruction at 0000:1000 (8E DC): ds.base is 000800 in yours, and 008000 in "
            "the model");
  EXPECT_EQ(get("ip"), 0x1002);

  start({0x54});  // PUSH SP
  seg286_lockstep_step(model_);
  seg286_lockstep_check_writes(model_);
  EXPECT_THAT(difference(), HasSubstr("[0007FF] is 00 in yours (not written), and 08 in the model"));
  start({});
  seg286_lockstep_wrote(model_, 0x5000, 1);
  seg286_lockstep_check_writes(model_);
  EXPECT_THAT(difference(), HasSubstr("[005000] is 01 in yours, and 00 in the model (not written)"));

  start({0xE4, 0x60, 0xE6, 0x80});  // IN AL,60h; OUT 80h,AL
  seg286_lockstep_input(model_, 0x42);
  seg286_lockstep_step(model_);
  seg286_lockstep_step(model_);
  seg286_lockstep_ignore(model_, "ax", 0xFF00);
  EXPECT_TRUE(seg286_lockstep_check(model_, "ax", 0x9942));
  seg286_lockstep_check_writes(model_);
  EXPECT_THAT(difference(), HasSubstr("yours writes nothing more, and the model 42 to port 0080"));
}

TEST_F(Lockstep, RefusesWhatTheChipWouldNotDoThere) {
  const auto after = [&](const Bytes& code, const std::function<void()>& action) {
    start(code);
    seg286_lockstep_step(model_);
    action();
    return difference();
  };
  const auto interrupt = [&] { seg286_lockstep_interrupt(model_, 8); };
  const auto nmi = [&] { seg286_lockstep_nmi(model_); };
  EXPECT_EQ(after({0xF4}, interrupt), "");
  EXPECT_THAT(after({0xFA}, interrupt), HasSubstr("IF is clear"));
  EXPECT_THAT(after({0xFB}, interrupt), HasSubstr("right after STI"));
  EXPECT_THAT(after({0x17}, nmi), HasSubstr("right after a load of SS"));
  EXPECT_THAT(after({0x90}, [&] { nmi(), nmi(); }), HasSubstr("no IRET since"));
  EXPECT_THAT(after({0xF4}, [&] { seg286_lockstep_step(model_); }), HasSubstr("the model has halted"));
  EXPECT_THAT(after({0x90, 0xA4}, [&] { seg286_lockstep_repeat(model_, 1); }), HasSubstr("not at one"));
}

TEST_F(Lockstep, LoadsAFileAndNamesMistakes) {
  const test::TempDir folder;
  const std::string file = folder.write("rom", "ab");
  EXPECT_TRUE(seg286_lockstep_load(model_, 0xFFFFFE, file.c_str()));
  EXPECT_EQ(seg286_lockstep_peek(model_, 0xFFFFFF), 'b');
  const auto message = [&](int result) {
    EXPECT_FALSE(result);
    const std::string text = difference();
    seg286_lockstep_reset(model_);
    return text;
  };
  EXPECT_THAT(message(seg286_lockstep_load(model_, 0xFFFFFF, file.c_str())), HasSubstr("does not fit"));
  EXPECT_THAT(message(seg286_lockstep_load(model_, 0, folder.path().c_str())), HasSubstr("cannot read"));
  EXPECT_THAT(message(seg286_lockstep_check(model_, "eax", 0)), HasSubstr("no register 'eax'"));
  EXPECT_THAT(message(seg286_lockstep_set(model_, "ax", 0x10000)), HasSubstr("16 bits of ax"));
  EXPECT_THAT(message(seg286_lockstep_poke(model_, 1 << 24, 0)), HasSubstr("beyond 16 MiB"));
}

}  // namespace
}  // namespace seg286
