// SPDX-License-Identifier: MIT
// What the general board offers its devices, and the stimulus, each in both bindings.
#include <gmock/gmock.h>

#include "sc_models/bench/bench.hpp"
#include "sc_models/tests/roms.hpp"

namespace seg286::test {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

// Builds a board in each binding, lets `equip` add devices, and expects the two runs to be alike.
RunResult run_both(RunSettings settings, const std::function<void(Wiring&)>& equip = [](Wiring&) {}) {
  std::vector<RunResult> results;
  for (const bool pin_level : {false, true}) {
    settings.board.pin_level = pin_level;
    Board board(settings);
    equip(board.wiring());
    results.push_back(board.run());
  }
  EXPECT_EQ(results[0].status, results[1].status);
  EXPECT_EQ(results[0].counters.values, results[1].counters.values);
  return results[0];
}

// Sleeps until vector 20h has come once and NMI twice.
Rom sleeping_rom() {
  return rom_of(R"(
      mov sp, 0x1000
      mov word [8], on_nmi
      mov [10], cs
      mov word [0x80], on_intr
      mov [0x82], cs
      mov al, 0
      sti
sleep:
      hlt
      cmp al, 12
      jne sleep
      out 0xF4, al
on_intr:
      add al, 9
on_nmi:
      inc al
      iret)");
}

TEST(Stimulus, SkippingAHaltChangesNoCount) {
  RunSettings settings = settings_for(sleeping_rom());
  settings.stimulus.interrupts = {{3001, 0x20}};
  settings.stimulus.nmis = {25000, 500};
  const RunResult result = run_both(settings);
  EXPECT_EQ(result.status, 12) << result.message;

  Bench bench;
  bool acknowledged = false;
  bench.load_rom(settings.rom);
  bench.hooks().input = [&](const BusCycle& /*cycle*/) { return acknowledged = true, 0x20; };
  bench.hooks().clock = [&] {
    bench.core().set_intr(bench.clock() >= 3001 && !acknowledged);
    bench.core().set_nmi(bench.clock() - 500 < 2 || bench.clock() - 25000 < 2);
  };
  while (bench.run(30000) == Bench::Stop::kHalt) continue;
  EXPECT_EQ(result.counters.values, bench.core().counters().values);

  settings.board.refresh_period = 91;
  settings.board.refresh_clocks = 7;
  EXPECT_EQ(run_both(settings).status, 12);
}

TEST(Stimulus, AHaltEndsTheRunOnlyOnceNothingCanWakeIt) {
  RunSettings settings = settings_for(sleeping_rom());
  settings.max_clocks = RunSettings().max_clocks;
  settings.stimulus.interrupts = {{3'000'000'000, 0x20}};
  const RunResult late = Board(settings).run();
  EXPECT_THAT(late.message, HasSubstr("halted at clock 3000000"));
  EXPECT_THAT(late.message, HasSubstr("CS:IP at f000:"));

  settings.rom = rom_of("cli");
  EXPECT_LT(Board(settings).run().counters.clocks(), 100U);
}

TEST(Stimulus, RandomWaitsAndHoldsFollowTheSeed) {
  RunSettings settings = settings_for(rings_rom());
  settings.stimulus.random_wait_states = 3;
  settings.stimulus.random_hold_gap = 20;
  const RunResult first = run_both(settings);
  settings.stimulus.seed = 2;
  const RunResult second = run_both(settings);
  EXPECT_EQ(first.status, kRingsStatus);
  EXPECT_EQ(second.status, kRingsStatus);
  EXPECT_GT(first.counters[counter::kWaitClocks], first.counters.bus_cycles());
  EXPECT_GT(first.counters[counter::kHoldClocks], 0U);
  EXPECT_NE(first.counters.values, second.counters.values);
}

TEST(Wiring, MastersGetTheBusInTurn) {
  RunSettings settings =
      settings_for(rom_of("wait_for_it: mov al, [0x100]\n cmp al, 2\n jne wait_for_it\n out 0xF4, al"));
  std::vector<std::uint64_t> grants;
  const RunResult result = run_both(settings, [&](Wiring& wiring) {
    const auto ask = [&] {
      for (const std::uint8_t master : {1, 2}) {
        wiring.request_bus(5 * master, [&, master] {
          grants.push_back(wiring.clock());
          wiring.write_memory(0x100, &master, 1);
        });
      }
    };
    wiring.timer(Timer::Effect::kNone, ask).set(100);
  });
  EXPECT_EQ(result.status, 2);
  EXPECT_EQ(result.counters[counter::kHoldClocks], 15U);
  EXPECT_THAT(grants, ElementsAre(grants[0], grants[0] + 5, grants[0], grants[0] + 5));
}

TEST(Wiring, WindowsA20AndResetLeaveMemoryAlone) {
  const RunSettings settings = settings_for(rom_of(R"(
      inc byte [0]
      mov ax, 0xFFFF
      mov es, ax
      mov byte [es:0x11], 7
      out 0x10, al
      add al, [es:0x10]
      out 0x11, al
      cmp byte [0], 2
      je done
      out 0x12, al
      jmp $
done: push 0xB800
      pop es
      add al, [es:0]
      add al, [1]
      out 0xF4, al)"));
  std::array<std::uint8_t, 0x1000> video{30};
  const RunResult result = run_both(settings, [&](Wiring& wiring) {
    wiring.map_memory({0xB8000, video.size(), video.data(), true});
    wiring.map_byte_ports({0x10, 3, [](unsigned) { return 0; },
                           [&](unsigned offset, std::uint8_t) {
                             if (offset == 2) return wiring.reset_processor();
                             wiring.set_a20_gate(offset == 1);
                           }});
  });
  EXPECT_EQ(result.status, (0xFF + 2 + 30) & 0xFF);
}

TEST(Wiring, AWordOnAnEightBitBusTakesTwelveClocks) {
  RunSettings settings =
      settings_for(rom_of("in al, 0x10\n in ax, 0x10\n in ax, 0x20\n mov ax, [0x100]\n mov al, [0x100]"));
  settings.board.memory_wait_states = 1;
  settings.board.io_wait_states = 4;
  settings.board.eight_bit_io = true;
  settings.board.regions = {{0, 0x1000, 4, true}};
  settings.max_clocks = 300;
  Board board(settings);
  board.wiring().map_word_ports({0x20, 2, [](unsigned, unsigned) { return 0; }, {}});
  CycleLog log;
  board.attach(log);
  board.run();
  std::vector<unsigned> clocks;
  for (const BusCycle& cycle : log.cycles) {
    if (cycle.is_io() || cycle.status == BusStatus::kMemoryRead) clocks.push_back(2 + cycle.wait_states);
  }
  EXPECT_THAT(clocks, ElementsAre(6, 12, 3, 12, 6));
}

TEST(Wiring, AFailingTimerEndsTheRun) {
  const RunResult result = run_both(settings_for(rom_of("jmp $")), [](Wiring& wiring) {
    wiring.timer(Timer::Effect::kNone, [] { throw RunError(99, "broken"); }).set(50);
  });
  EXPECT_EQ(result.status, 99);
  EXPECT_EQ(result.counters.clocks(), 51U);
}

}  // namespace
}  // namespace seg286::test
