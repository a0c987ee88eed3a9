// SPDX-License-Identifier: MIT
// The bare bench, the TLM-2.0 binding, the pin-level binding and the packaged RTL all run the same cycles in
// the same clocks.
#include <gtest/gtest.h>

#include "sc_models/bench/bench.hpp"
#include "sc_models/tests/packaged_chip.hpp"
#include "sc_models/tests/roms.hpp"

namespace seg286::test {
namespace {

struct Record {
  std::vector<std::string> cycles;
  Counters counters;
};

Record record_board(RunSettings settings, bool pin_level) {
  settings.board.pin_level = pin_level;
  Board board(settings);
  CycleLog log;
  board.attach(log);
  const RunResult result = board.run();
  EXPECT_EQ(result.status, kRingsStatus) << result.message;
  EXPECT_EQ(board.machine().clock(), result.counters.clocks());
  return {log.lines(), result.counters};
}

TEST(Bindings, AllRunTheSameCycles) {
  RunSettings settings = settings_for(rings_rom());
  for (const unsigned waits : {0U, 1U, 3U}) {
    Bench bench;
    std::vector<std::string> cycles;
    bench.load_rom(settings.rom);
    bench.hooks().wait_states = [&](const BusCycle& /*cycle*/) { return waits; };
    bench.hooks().bus_cycle = [&](const BusCycle& cycle) { cycles.push_back(describe(cycle)); };
    ASSERT_EQ(bench.run(100000), Bench::Stop::kExit);

    settings.board.memory_wait_states = settings.board.io_wait_states = waits;
    for (const bool pin_level : {false, true}) {
      const Record record = record_board(settings, pin_level);
      EXPECT_EQ(record.cycles, cycles);
      EXPECT_EQ(record.counters.values, bench.core().counters().values);
    }
    const PackagedRun packaged = run_packaged_chip(settings.rom, waits);
    EXPECT_EQ(packaged.status, kRingsStatus);
    EXPECT_EQ(packaged.clk_cycles, 2 * bench.clock());
    EXPECT_EQ(packaged.wrong_levels, 0U);
    // An odd period ends HOLD in either phase.
    EXPECT_EQ(run_packaged_chip(settings.rom, waits, 29).status, kRingsStatus);
  }
}

TEST(Bindings, BothYieldToRefreshInTheSameClocks) {
  RunSettings settings = settings_for(rings_rom());
  settings.board.io_wait_states = 30;
  settings.board.regions = {{0x1010, 0x20, 2}};
  for (const unsigned period : {9U, 14U, 91U}) {
    settings.board.clock_mhz = period / 7.0;
    settings.board.refresh_period = period;
    settings.board.refresh_clocks = period / 7;
    const Record tlm = record_board(settings, false);
    const Record pins = record_board(settings, true);
    EXPECT_GT(tlm.counters[counter::kHoldClocks], 0U);
    EXPECT_EQ(pins.cycles, tlm.cycles);
    EXPECT_EQ(pins.counters.values, tlm.counters.values);
  }
}

TEST(Bindings, BothLetADebuggerRestartTheCore) {
  class Escape : public Probe {
   public:
    [[nodiscard]] Interest interest() const override { return {event::kRetire}; }
    void on_events(Machine& machine, std::uint16_t /*events*/) override {
      CpuState state = machine.core().state();
      if (machine.clock() < 200 || state.ip != 0) return;
      state.ip = 2;
      state.regs[kAx] = kRingsStatus;
      machine.restart(state);
    }
  };
  RunSettings settings = settings_for(rom_of("jmp $\n out 0xF4, al"));
  std::vector<std::uint64_t> clocks;
  for (const bool pin_level : {false, true}) {
    settings.board.pin_level = pin_level;
    Board board(settings);
    Escape escape;
    board.attach(escape);
    EXPECT_EQ(board.run().status, kRingsStatus);
    clocks.push_back(board.machine().clock());
  }
  EXPECT_EQ(clocks[0], clocks[1]);
}

TEST(Bindings, AFailingProbeEndsTheRunAndAllStillFinish) {
  class Failing : public Probe {
   public:
    [[nodiscard]] Interest interest() const override { return {0, false, false, true}; }
    void on_clock(Machine& machine) override {
      if (machine.clock() == 77) throw RunError(99, "seen enough");
    }
    void on_finish(Machine& /*machine*/, const RunResult& result) override { status = result.status; }
    int status = 0;
  };
  Board board(settings_for(rom_of("jmp $")));
  Failing probe;
  board.attach(probe);
  const RunResult result = board.run();
  EXPECT_EQ(result.message, "seen enough");
  EXPECT_EQ(result.counters.clocks(), 78U);
  EXPECT_EQ(probe.status, 99);
}

}  // namespace
}  // namespace seg286::test
