// SPDX-License-Identifier: MIT
// The 8254 programmable interval timer on the PC's 1.193182 MHz. A counter is brought up to date when it is
// looked at, and costs nothing in between unless its OUT drives something.
#pragma once

#include <array>
#include <cstdint>
#include <functional>

#include "sc_models/devices/timebase.hpp"
#include "sc_models/devices/timer_counter.hpp"

namespace seg286 {

class IntervalTimer {
 public:
  static constexpr Picoseconds kPulse = 838095;

  // `out0` follows counter 0. `on_write` hears the number of a counter that has been programmed.
  IntervalTimer(const Timebase& time, Line out0, std::function<void(unsigned)> on_write);

  // `offset` is A1-0.
  std::uint8_t read(unsigned offset);
  void write(unsigned offset, std::uint8_t value);
  void set_gate(unsigned index, bool high);
  const TimerCounter& counter(unsigned index) { return current(index); }
  // When that counter's OUT next rises, or Timer::kNever.
  Picoseconds next_rise(unsigned index);

  void state(const Archive& archive);

 private:
  TimerCounter& current(unsigned index);
  void read_back(std::uint8_t command);
  void follow_out0();

  const Timebase& time_;
  Line out0_;
  std::function<void(unsigned)> on_write_;
  Alarm out0_alarm_;
  std::array<TimerCounter, 3> counters_;
  std::array<std::uint64_t, 3> pulses_{};  // That each has had since power-on.
};

}  // namespace seg286
