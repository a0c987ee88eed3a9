// SPDX-License-Identifier: MIT
// The data sheet's bus rules that the traces do not show: wait states, HOLD, LOCK, shutdown and reset.
#include <gtest/gtest.h>

#include <algorithm>

#include "testbench/core/real_machine.hpp"

namespace seg286::test {
namespace {

std::uint64_t cost_of(RealMachine& machine, std::size_t instruction) {
  return machine.retired.at(instruction + 1).first_clock - machine.retired.at(instruction).first_clock;
}

TEST(WaitStates, RepeatTcWithThePinsHeld) {
  RealMachine machine("mov ax,0x1234|mov [1],ax|mov bx,[1]|in al,2");
  machine.bench.hooks().wait_states = [](const BusCycle&) { return 3; };
  BusCycle at_ts;
  machine.each_clock = [&] {
    const BusCycle now = BusCycle::of(machine.bench.core(), 0);
    if (machine.tstates.back() == TState::kTs) at_ts = now;
    if (machine.tstates.back() != TState::kTc) return;
    EXPECT_EQ(std::tuple(now.address, now.status, now.bhe, now.lock, now.data),
              std::tuple(at_ts.address, at_ts.status, at_ts.bhe, at_ts.lock, at_ts.data));
  };
  machine.run();
  EXPECT_EQ(machine.state().regs[kBx], 0x1234);
  const auto count = [&](TState state) {
    return std::count(machine.tstates.begin(), machine.tstates.end(), state);
  };
  EXPECT_EQ(count(TState::kTc), 4 * count(TState::kTs));
}

TEST(WaitStates, AddToReadsAndHideBehindWrites) {
  for (const unsigned waits : {0, 1, 2, 5}) {
    RealMachine machine("imul ax,ax,1|mov ax,[0]|mov [0],ax|clc");
    machine.bench.hooks().wait_states = [&](const BusCycle& cycle) {
      return cycle.status == BusStatus::kFetch ? 0 : waits;
    };
    machine.run();
    EXPECT_EQ(cost_of(machine, 1), 5 + waits);
    EXPECT_EQ(cost_of(machine, 2), 3U);
  }
}

TEST(Hold, IsGrantedAfterAnIdleClockAndStopsTheBusOnly) {
  RealMachine machine("imul ax,ax,1|inc bx|mov cx,[0]");
  Core& core = machine.bench.core();
  machine.each_clock = [&] {
    core.set_hold(machine.bench.clock() >= 16 && machine.bench.clock() < 100);
    EXPECT_EQ(core.hlda(), core.tstate() == TState::kTh);
    if (machine.bench.clock() == 99) {
      EXPECT_EQ(machine.state().regs[kBx], 1);
    }
  };
  ASSERT_EQ(machine.run(), Bench::Stop::kHalt);
  const auto first = std::find(machine.tstates.begin(), machine.tstates.end(), TState::kTh);
  ASSERT_LE(first - machine.tstates.begin(), 19);
  EXPECT_EQ(first[-1], TState::kTi);
  EXPECT_EQ(std::count(first, machine.tstates.end(), TState::kTh), 101 - (first - machine.tstates.begin()));
  EXPECT_EQ(machine.data_cycles().at(0).clock, 101U);
}

// Raises HOLD in the first data cycle and returns how many data cycles ran before it was granted.
std::size_t cycles_before_hold(const std::string& source) {
  RealMachine machine(source);
  Core& core = machine.bench.core();
  machine.each_clock = [&] {
    if (core.tstate() == TState::kTs && core.status() != BusStatus::kFetch) core.set_hold(true);
    if (core.hlda()) machine.bench.stop();
  };
  EXPECT_EQ(machine.run(), Bench::Stop::kRequested) << source;
  return machine.data_cycles().size();
}

TEST(Hold, WaitsForOddWordsAndLockedGroups) {
  EXPECT_EQ(cycles_before_hold("add [0],ax"), 1U);
  EXPECT_EQ(cycles_before_hold("add [1],ax"), 2U);
  EXPECT_EQ(cycles_before_hold("lock add [0],ax|mov ax,[0]"), 2U);
  EXPECT_EQ(cycles_before_hold("xchg [1],ax|mov ax,[0]"), 4U);
  EXPECT_EQ(cycles_before_hold("mov cx,3|lock rep movsw|mov ax,[0]"), 6U);
  // A locked read that no write follows lets go when its instruction ends or faults.
  EXPECT_EQ(cycles_before_hold("lock shl word [0],cl|mov ax,[0]"), 1U);
  EXPECT_EQ(cycles_before_hold("mov di,0xFFFF|lock movsw"), 1U);
}

TEST(Hold, IsGrantedWhileHalted) {
  RealMachine machine("nop");
  machine.run();
  machine.bench.core().set_hold(true);
  machine.run(3);
  EXPECT_TRUE(machine.bench.core().hlda());
}

TEST(Lock, KeepsPrefetchesOutOfTheGroup) {
  RealMachine machine("lock shl word [0],9|times 20 nop");
  machine.run();
  const auto read =
      std::find_if(machine.cycles.begin(), machine.cycles.end(), [](auto& cycle) { return cycle.lock; });
  ASSERT_NE(read, machine.cycles.end());
  EXPECT_EQ(read[1].status, BusStatus::kMemoryWrite);
  EXPECT_FALSE(read[1].lock);
}

TEST(Prefetch, RunsAtMostThreeInstructionsAndSixBytesAhead) {
  RealMachine machine("shl ax,31|times 20 mov dl,1");
  machine.run(45);
  ASSERT_TRUE(machine.retired.empty());
  // 3 + 3 * 2 bytes are decoded, and a word is fetched only when two of the six bytes are free.
  EXPECT_EQ(machine.cycles.back().address, RealMachine::kCode + 12);
}

// The cycles from a program's first read to its next write, while the prefetcher has room all along.
std::string cycles_of_update(const std::string& source, unsigned wait_states) {
  RealMachine machine(source + "|times 9 mov word [2],0");
  machine.bench.hooks().wait_states = [=](const BusCycle&) { return wait_states; };
  machine.run();
  std::string kinds;
  for (const BusCycle& cycle : machine.cycles) {
    kinds += cycle.status == BusStatus::kFetch ? 'f' : cycle.is_write() ? 'w' : 'r';
  }
  return kinds.substr(kinds.find('r'), kinds.find('w') + 1 - kinds.find('r'));
}

TEST(Prefetch, ComesInsideAnUpdateOnlyIfTheReadIsPrompt) {
  for (const std::string update : {"add [bx],ax", "sub word [bx],1", "inc word [bx]", "not word [bx]"}) {
    EXPECT_EQ(cycles_of_update(update, 0), "rfw") << update;
    EXPECT_EQ(cycles_of_update(update, 1), "rw") << update;
    EXPECT_EQ(cycles_of_update("mov bx,1|" + update, 0), "rrw") << update;
  }
  EXPECT_EQ(cycles_of_update("shl word [bx],2", 1).substr(0, 2), "rf");
}

TEST(Prefetch, GivesWayWhileAThreePartAddressIsAdded) {
  for (const std::string before : {"", "nop|"}) {
    RealMachine machine(before + "mov ax,[bx+si+1000]|times 9 mov word [2],0");
    machine.run();
    const std::uint64_t read = machine.data_cycles().front().clock;
    // The step begins three clocks before the read's Ts, so no fetch may begin in the two clocks between.
    EXPECT_NE(machine.tstates.at(read - 2), TState::kTs);
    EXPECT_NE(machine.tstates.at(read - 1), TState::kTs);
  }
}

TEST(Reset, KeepsTheGeneralRegisters) {
  RealMachine machine("mov si,0x1234");
  machine.run();
  machine.bench.reset();
  machine.bench.run(30);
  EXPECT_EQ(machine.state().regs[kSi], 0x1234);
  EXPECT_EQ(machine.state().segments[kCs].base, 0xFF0000U);
}

TEST(Shutdown, FollowsAFaultThatCannotBeDelivered) {
  RealMachine machine("sti|mov sp,1|push ax");
  ASSERT_EQ(machine.run(), Bench::Stop::kShutdown);
  const std::size_t cycles = machine.cycles.size();
  machine.bench.core().set_intr(true);
  EXPECT_EQ(machine.run(200), Bench::Stop::kClockLimit);
  EXPECT_EQ(machine.cycles.size(), cycles);
  EXPECT_EQ(machine.bench.core().activity(), Activity::kHalted);
}

TEST(Shutdown, IsLeftByAnNmiThatCanBeDelivered) {
  RealMachine machine("mov word [0],11|lidt [0]|int 3");  // Only vectors 0 to 2 are left.
  ASSERT_EQ(machine.run(), Bench::Stop::kShutdown);
  machine.bench.core().set_nmi(true);
  EXPECT_EQ(machine.run(), Bench::Stop::kHalt);
  EXPECT_EQ(machine.handler(), 2U);
}

TEST(Reset, StartsAtTheTopOfMemoryFromAnyClock) {
  for (unsigned clocks = 1; clocks < 80; ++clocks) {
    RealMachine machine(Bytes{0xFD, 0xB8, 1, 0, 0x0F, 0x01, 0xF0, 0x87, 0x06, 1, 0});  // STD, PE, odd XCHG
    machine.bench.load(0xFFFFF0, {0xF4});
    machine.run(clocks);
    machine.bench.reset();
    machine.cycles.clear();
    ASSERT_EQ(machine.run(), Bench::Stop::kHalt);
    EXPECT_EQ(machine.cycles[0].address, 0xFFFFF0U);
    EXPECT_EQ(machine.cycles[0].clock, 19U);
    EXPECT_TRUE(machine.data_cycles().empty());

    const CpuState state = machine.state();
    EXPECT_EQ(std::tuple(state.ip, state.flags, state.msw), std::tuple(0xFFF1, 0x0002, 0xFFF0));
    for (const Segment segment : {kEs, kCs, kSs, kDs}) {
      const auto& [selector, base, limit, access] = state.segments[segment];
      EXPECT_EQ(std::tuple(selector, base, limit),
                segment == kCs ? std::tuple(0xF000, 0xFF0000U, 0xFFFF) : std::tuple(0, 0U, 0xFFFF));
    }
    EXPECT_EQ(std::tuple(state.segments[kIdtr].base, state.segments[kIdtr].limit), std::tuple(0U, 0x3FF));
  }
}

}  // namespace
}  // namespace seg286::test
