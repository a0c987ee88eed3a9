// SPDX-License-Identifier: MIT
// Each kind of damage to a trace costs exactly the figures that it should.
#include "testbench/verify/compare.hpp"

#include <gtest/gtest.h>

#include <functional>

#include "testbench/verify/flag_masks.hpp"
#include "testbench/verify/tests/recorded_trace.hpp"

namespace seg286::verify {
namespace {

constexpr auto kAllFigures = "state all_flags bus cycle";

std::string figures_after(Trace trace, const std::function<void(Trace&)>& damage) {
  damage(trace);
  Replay ours;
  replay(*make_core(), trace, ours);
  const Verdict verdict = Comparison(trace, ours, FlagMasks::built_in().defined_flags(trace.bytes)).verdict();
  return std::string(verdict.state ? "state" : "none") + (verdict.all_flags ? " all_flags" : "") +
         (verdict.bus ? " bus" : "") + (verdict.cycle ? " cycle" : "") +
         (verdict.one_idle_short ? " short" : "");
}

Trace add_to_memory() { return record_trace({0x01, 0x07}); }  // ADD [BX],AX
Clock& write_start(Trace& trace) { return trace.clocks[first_cycle(trace, BusStatus::kMemoryWrite)]; }
Clock& write_end(Trace& trace) { return (&write_start(trace))[1]; }

void remove_idle_clock(Trace& trace) {
  const auto idle = std::find_if(trace.clocks.begin(), trace.clocks.end(),
                                 [](const Clock& clock) { return clock.tstate == TState::kTi; });
  ASSERT_NE(idle, trace.clocks.end());
  trace.clocks.erase(idle);
}

TEST(Compare, AnUndamagedTraceMatches) {
  Trace trace = add_to_memory();
  EXPECT_EQ(write_start(trace).address, kDataAddress);
  EXPECT_EQ(write_end(trace).data, 0x5678 + 0x1234);
  EXPECT_EQ(trace.final[reg::kIp], 0x0103);
  EXPECT_EQ(figures_after(trace, [](Trace&) {}), kAllFigures);
}

TEST(Compare, CatchesEachDamagedRegister) {
  for (size_t i = 0; i < reg::kCount; ++i) {
    EXPECT_EQ(figures_after(add_to_memory(), [i](Trace& t) { t.final[i] ^= 0x80; }), "none")
        << reg::kNames[i];
  }
}

TEST(Compare, CatchesDamagedMemory) {
  const Trace add = add_to_memory();
  EXPECT_EQ(figures_after(add, [](Trace& t) { t.changed_memory[1].value ^= 1; }), "none");
  EXPECT_EQ(figures_after(add, [](Trace& t) { t.changed_memory.pop_back(); }), "none");
  EXPECT_EQ(figures_after(add, [](Trace& t) { t.changed_memory.push_back({0x50000, 0}); }), "none");
  EXPECT_EQ(figures_after(add, [](Trace& t) { t.changed_memory.push_back({0x50000, kHltOpcode}); }), "none");
  // PUSH AX writes bytes that the initial memory does not list.
  EXPECT_EQ(figures_after(record_trace({0x50}), [](Trace& t) { t.changed_memory.pop_back(); }), "none");
}

TEST(Compare, CatchesEachDamagedPartOfABusCycle) {
  const std::vector<std::function<void(Trace&)>> damages = {
      [](Trace& t) { write_start(t).address ^= 0x800000; },
      [](Trace& t) { write_start(t).lock = true; },
      [](Trace& t) { write_start(t).bhe = false; },
      [](Trace& t) { write_start(t).status = BusStatus::kIoWrite; },
      [](Trace& t) { write_end(t).data ^= 0x0100; },
      [](Trace& t) { t.clocks[2].address += 2; },
      [](Trace& t) { t.clocks.erase(t.clocks.begin() + 2, t.clocks.begin() + 4); },
      [](Trace& t) { t.clocks.pop_back(); },
  };
  for (size_t i = 0; i < damages.size(); ++i) {
    EXPECT_EQ(figures_after(add_to_memory(), damages[i]), "state all_flags") << i;
  }
  EXPECT_EQ(figures_after(record_trace({0xEF}),  // OUT DX,AX
                          [](Trace& t) { t.clocks[first_cycle(t, BusStatus::kIoWrite) + 1].data ^= 1; }),
            "state all_flags");
}

TEST(Compare, IgnoresWhatTheRigSampledAtVaryingPhases) {
  const auto disturb = [](Trace& t) {
    write_end(t).data ^= 0xFF00;  // The idle lane of a byte write.
    write_start(t).data ^= 0xFFFF;
    for (Clock& clock : t.clocks) {
      if (clock.tstate != TState::kTs)
        clock = {clock.tstate, {}, !clock.bhe, !clock.lock, 0xFFFFFF, clock.data};
    }
  };
  EXPECT_EQ(figures_after(record_trace({0x88, 0x07}), disturb), kAllFigures);  // MOV [BX],AL
}

TEST(Compare, TellsOneIdleClockShortFromOtherClockCounts) {
  const Trace multiply = record_trace({0xF7, 0x27});  // MUL WORD [BX]
  const auto add_idle_clock = [](Trace& t) { t.clocks.insert(t.clocks.begin() + 2, Clock{}); };
  const auto after_one_less = [&](const std::function<void(Trace&)>& more) {
    return figures_after(multiply, [&](Trace& t) {
      remove_idle_clock(t);
      more(t);
    });
  };
  EXPECT_EQ(figures_after(multiply, remove_idle_clock), "state all_flags bus short");
  EXPECT_EQ(figures_after(multiply, add_idle_clock), "state all_flags bus");
  EXPECT_EQ(after_one_less(remove_idle_clock), "state all_flags bus");
  EXPECT_EQ(after_one_less(add_idle_clock), "state all_flags bus");
  const auto move_idle_clock = [&](Trace& t) {
    remove_idle_clock(t);
    add_idle_clock(t);
  };
  EXPECT_EQ(after_one_less(move_idle_clock), "state all_flags bus");
}

TEST(Compare, MasksOnlyUndefinedFlags) {
  const auto flip_aux = [](Trace& t) { t.final[reg::kFlags] ^= 0x10; };
  EXPECT_EQ(figures_after(record_trace({0x26, 0x83, 0xE0, 0x01}), flip_aux),
            "state bus cycle");                                                        // ES: AND AX,1
  EXPECT_EQ(figures_after(record_trace({0x26, 0x83, 0xC0, 0x01}), flip_aux), "none");  // ES: ADD AX,1
}

TEST(Compare, MasksTheFlagsThatAnExceptionPushesOnEvenAndOddStacks) {
  for (const uint16_t sp : {0x200, 0x201}) {
    const auto flip_in_high_byte = [sp](uint8_t bit) {
      return [sp, bit](Trace& t) {
        const uint32_t address = 0x30000 + sp - 1;
        for (auto& byte : t.changed_memory) byte.value ^= byte.address == address ? bit : 0;
        t.clocks[first_cycle(t, BusStatus::kMemoryWrite) + (sp % 2 == 0 ? 1 : 3)].data ^= bit
                                                                                          << address % 2 * 8;
      };
    };
    const Trace divide = record_trace({0xF7, 0xF1}, sp);  // DIV CX
    ASSERT_EQ(divide.exception, 0);
    EXPECT_EQ(figures_after(divide, flip_in_high_byte(0x08)), "state bus cycle");  // OF
    EXPECT_EQ(figures_after(divide, flip_in_high_byte(0x04)), "none");             // DF
  }
}

TEST(Compare, InjectsHltOnlyAfterTheJump) {
  // JMP SHORT to its own second byte: the chip saw FFh there first, while the initial memory lists the HLT.
  Trace trace = record_trace({0xEB, 0x01});
  const size_t target_fetch = last_cycle(trace, BusStatus::kFetch);
  trace.clocks[1].data = 0xFFEB;
  trace.clocks[target_fetch] = {TState::kTs, BusStatus::kFetch, true, false, kCodeAddress + 1, 0};
  trace.clocks[target_fetch + 1].data = kHltOpcode << 8U;
  trace.initial_memory = {{kCodeAddress, 0xEB}, {kCodeAddress + 1, kHltOpcode}};
  trace.final[reg::kIp] = 0x0102;
  EXPECT_EQ(figures_after(trace, [](Trace&) {}), "state all_flags");
}

TEST(Compare, ACoreThatNeverHaltsMissesEverything) {
  EXPECT_EQ(figures_after(record_trace({0xEB, 0xFE}), [](Trace&) {}), "none");
}

}  // namespace
}  // namespace seg286::verify
