// SPDX-License-Identifier: MIT
// The PC/AT's DRAM refresh: each rise of the 8254's OUT 1 asks for the bus. While the processor sleeps nobody
// wants the bus, so the requests are left out and that time can be skipped.
#pragma once

#include <cstdint>
#include <functional>
#include <utility>

#include "sc_models/devices/interval_timer.hpp"

namespace seg286 {

class RefreshLogic {
 public:
  static constexpr unsigned kCounter = 1;

  // With 0 `hold_clocks` it never asks.
  RefreshLogic(const Timebase& time, IntervalTimer& timer, unsigned hold_clocks, std::function<bool()> asleep)
      : wiring_(time.wiring()),
        timer_(timer),
        hold_clocks_(hold_clocks),
        asleep_(std::move(asleep)),
        alarm_(time, Timer::Effect::kNone, [this] { ask(); }) {}

  // After the counter has been programmed.
  void plan() {
    if (hold_clocks_ != 0) alarm_.set(timer_.next_rise(kCounter));
  }
  void wake() {
    if (!alarm_.pending()) plan();
  }

 private:
  // Left to the processor between two refreshes, however fast the counter runs.
  static constexpr unsigned kFreeClocks = 8;

  void ask() {
    if (asleep_()) return;
    plan();
    if (wiring_.clock() < next_clock_) return;
    next_clock_ = Timer::kNever;
    wiring_.request_bus(hold_clocks_, [this] { next_clock_ = wiring_.clock() + hold_clocks_ + kFreeClocks; });
  }

  Wiring& wiring_;
  IntervalTimer& timer_;
  unsigned hold_clocks_;
  std::function<bool()> asleep_;
  Alarm alarm_;
  std::uint64_t next_clock_ = 0;
};

}  // namespace seg286
