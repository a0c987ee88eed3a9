// SPDX-License-Identifier: MIT
// The RTL's counters against a count of the pins made here, as the guest reads them, and split up.
#include <gtest/gtest.h>

#include <random>

#include "sc_models/bench/bench.hpp"
#include "sc_models/probes/counter_split.hpp"
#include "sc_models/tests/roms.hpp"

namespace seg286::test {
namespace {

// Takes cycles and waits from the bench's side of READY, and the rest from the observation port.
class PinCount {
 public:
  void cycle(const BusCycle& cycle) {
    ++counted.values[counter::kBusCycles + static_cast<unsigned>(cycle.status)];
    counted.values[counter::kWaitClocks] += cycle.wait_states;
  }

  void clock(const Core& core, std::uint64_t clock) {
    const auto count = [&](std::uint16_t event, std::size_t index, std::uint64_t amount = 1) {
      if ((core.events() & event) != 0) counted.values[index] += amount;
    };
    ++counted.values[counter::kClocks];
    ++counted.values[counter::kActivity + static_cast<unsigned>(core.activity())];
    if (core.hlda()) ++counted.values[counter::kHoldClocks];
    count(event::kRetire, counter::kInstructions);
    count(event::kFlush, counter::kFlushes);
    count(event::kAccessedWrite, counter::kAccessedWrites);
    count(event::kGate, counter::kGateTransfers);
    count(event::kTaskSwitch, counter::kTaskSwitches);
    count(event::kInterrupt, counter::kInterrupts);
    count(event::kFault, counter::kFaults + core.vector());
    count(event::kDescriptorLoad, counter::kDescriptorLoads + core.segment());
    count(event::kDescriptorLoad, counter::kDescriptorClocks + core.segment(), clock - fetch_clock_);
    if ((core.events() & event::kDescriptorFetch) != 0) fetch_clock_ = clock;
  }

  Counters counted;

 private:
  std::uint64_t fetch_clock_ = 0;
};

Counters run_against_pins(const Rom& rom, unsigned seed, bool with_nmi = false) {
  std::mt19937 random(seed);
  Bench bench;
  PinCount pins;
  bench.load_rom(rom);
  bench.hooks().wait_states = [&](const BusCycle& /*cycle*/) { return random() % 4; };
  bench.hooks().bus_cycle = [&](const BusCycle& cycle) { pins.cycle(cycle); };
  bench.hooks().clock = [&] {
    pins.clock(bench.core(), bench.clock());
    if (random() % 8 == 0) bench.core().set_hold(random() % 3 == 0);
    bench.core().set_nmi(with_nmi && bench.clock() > 500);
  };
  EXPECT_EQ(bench.run(100000), Bench::Stop::kExit);
  EXPECT_EQ(bench.core().counters().values, pins.counted.values) << "seed " << seed;
  return bench.core().counters();
}

TEST(Counters, AgreeWithThePinsUnderRandomWaitsAndHolds) {
  const Rom rom = rings_rom();
  for (unsigned seed = 0; seed < 20; ++seed) {
    const Counters counters = run_against_pins(rom, seed);
    EXPECT_GT(counters[counter::kHoldClocks], 0U);
    // From the ROM's text.
    EXPECT_EQ(counters.bus_cycles(BusStatus::kIoWrite), 2U);
    EXPECT_EQ(counters[counter::kTaskSwitches], 1U);
    EXPECT_EQ(counters[counter::kGateTransfers], 4U);
    EXPECT_EQ(counters[counter::kFaults + 13], 1U);
    EXPECT_EQ(counters[counter::kDescriptorLoads + kEs], 2U);
    EXPECT_EQ(counters[counter::kDescriptorLoads + kCs], 9U);
  }
}

TEST(Counters, CountAnInterruptThatEndsAWait) {
  const Counters counters =
      run_against_pins(rom_of("mov word [8], nmi\n mov [10], cs\n jmp $\n nmi: out 0xF4, al"), 1, true);
  EXPECT_EQ(counters[counter::kInterrupts], 1U);
}

TEST(Counters, TheGuestReadsEachAsTheHostDoes) {
  class AtSelection : public Probe {
   public:
    [[nodiscard]] Interest interest() const override { return {0, false, false, true}; }
    void on_clock(Machine& machine) override {
      const Core& core = machine.core();
      if (core.tstate() == TState::kTs && core.status() == BusStatus::kIoWrite && core.address() == 0x320) {
        seen.values.at(core.write_data()) = core.counters()[core.write_data()];
      }
    }
    Counters seen;
  };
  RunSettings settings = settings_for(rom_of(R"(
      mov word [0], read
      mov [2], cs
      mov cx, 8000
      loop $
      div cl
read: xor ax, ax
      mov di, 0x1000
next: mov dx, 0x320
      out dx, ax
      %rep 4
      insw
      add dx, 2
      %endrep
      inc ax
      cmp al, 64
      jne next
      out 0xF4, al)"));
  settings.board.memory_wait_states = 1;
  Board board(settings);
  AtSelection host;
  board.attach(host);
  ASSERT_EQ(board.run().status, 64);
  Counters guest;
  board.machine().read_memory(0x1000, guest.values.data(), sizeof guest.values);
  EXPECT_EQ(guest.values, host.seen.values);
  EXPECT_GT(guest.clocks(), 0xFFFFU);
  EXPECT_EQ(guest[counter::kFaults], 1U);
}

class CallLog : public Probe {
 public:
  [[nodiscard]] Interest interest() const override { return {0, false, true}; }
  void on_call_return(Machine& machine, const SystemCall& call) override {
    text += std::to_string(call.ordinal) + " " + system_call_name(call.number) + " " +
            std::to_string(machine.core().state().regs[kAx]) + "; ";
    clocks[call.number] += machine.clock() - call.entry_clock;
    EXPECT_EQ(call.entry_state.cpl, 3);
  }

  std::string text;
  std::map<std::uint16_t, std::uint64_t> clocks;
};

TEST(Counters, SplitByRingAndByCall) {
  Board board(settings_for(rings_rom()));
  CounterSplit split;
  CallLog calls;
  board.attach(split);
  board.attach(calls);
  const Counters total = board.run().counters;

  EXPECT_EQ(calls.text, "1 getpid 7; 2 brkctl 4904; 3 getpid 7; ");
  Counters rings;
  for (const Counters& ring : split.rings()) rings += ring;
  EXPECT_EQ(rings.values, total.values);
  EXPECT_EQ(split.rings()[3].instructions(), 14U);
  EXPECT_EQ(split.rings()[3].faults(), 1U);
  ASSERT_EQ(split.calls().size(), 2U);
  EXPECT_EQ(split.calls().at(20).counters.instructions(), 2U * 3);
  EXPECT_EQ(split.calls().at(0x1328).counters.instructions(), 23U);
  for (const auto& [number, call] : split.calls()) EXPECT_EQ(call.counters.clocks(), calls.clocks[number]);

  std::uint64_t work_and_stalls = 0;
  for (std::size_t kind = 0; kind < 5; ++kind) work_and_stalls += total[counter::kActivity + kind];
  EXPECT_EQ(work_and_stalls, total.clocks());
}

}  // namespace
}  // namespace seg286::test
