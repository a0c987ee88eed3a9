// SPDX-License-Identifier: MIT
// The kernel's timer, as in rtl/fpga/seg286_timer.sv. It costs nothing until a deadline falls due.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "sc_models/devices/archive.hpp"
#include "sc_models/devices/wiring.hpp"
#include "syscalls/timer_ports.hpp"

namespace seg286 {

class TickTimer {
 public:
  explicit TickTimer(Wiring& wiring)
      : wiring_(wiring),
        period_(clocks_per_tick(wiring.clock_mhz())),
        interrupt_(wiring.interrupt_line([] { return timer_ports::kVector; })),
        timer_(wiring.timer(Timer::Effect::kInterrupt, [this] { follow_deadline(); })) {
    wiring.map_word_ports(
        {timer_ports::kCountLow, timer_ports::kPortCount,
         [this](unsigned offset, unsigned /*size*/) { return read(offset); },
         [this](unsigned offset, unsigned /*size*/, std::uint16_t value) { write(offset, value); }});
  }

  static std::uint64_t clocks_per_tick(double clock_mhz) {
    return std::max<std::uint64_t>(std::llround(clock_mhz * 1e6 / timer_ports::kTicksPerSecond), 1);
  }

  void state(const Archive& archive) {
    std::uint64_t ticks = count(), clocks = elapsed() % period_;
    archive.field("ticks", ticks, Timer::kNever / 2 / period_);
    archive.field("clocks", clocks);
    archive.field("deadline", deadline_);
    clocks_before_ = ticks * period_ + std::min(clocks, period_ - 1) - wiring_.clock();
    follow_deadline();
  }

 private:
  [[nodiscard]] std::uint64_t elapsed() const { return clocks_before_ + wiring_.clock(); }
  [[nodiscard]] std::uint64_t count() const { return elapsed() / period_; }

  void follow_deadline() {
    const bool due = deadline_ <= count();
    interrupt_(due);
    timer_.set(due || deadline_ == Timer::kNever ? Timer::kNever : deadline_ * period_ - clocks_before_);
  }

  [[nodiscard]] std::uint16_t read(unsigned offset) const {
    constexpr unsigned kCountBytes = 4;
    return offset < kCountBytes ? static_cast<std::uint16_t>(count() >> (8 * offset)) : UINT16_MAX;
  }

  void write(unsigned offset, std::uint16_t value) {
    const unsigned port = timer_ports::kCountLow + (offset & ~1U);
    if (port != timer_ports::kSetDeadline && port != timer_ports::kClearDeadline) return;
    const auto ahead = static_cast<std::int16_t>(value - count());
    deadline_ = port == timer_ports::kSetDeadline ? count() + std::max<int>(ahead, 0) : Timer::kNever;
    follow_deadline();
  }

  Wiring& wiring_;
  std::uint64_t period_;
  Line interrupt_;
  Timer& timer_;
  std::uint64_t clocks_before_ = 0;         // Those of the run from which this one was restored.
  std::uint64_t deadline_ = Timer::kNever;  // In ticks.
};

}  // namespace seg286
