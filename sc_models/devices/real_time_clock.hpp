// SPDX-License-Identifier: MIT
// The MC146818 clock with its 50 bytes of RAM, on a 32.768 kHz crystal. It counts simulated time from
// whatever it was set to, and never looks at the host's clock. The square-wave pin is left out.
#pragma once

#include <array>
#include <cstdint>

#include "sc_models/devices/timebase.hpp"

namespace seg286 {

class RealTimeClock {
 public:
  using Registers = std::array<std::uint8_t, 64>;
  static constexpr Picoseconds kTick = 30517578;
  static constexpr unsigned kTicksPerSecond = 32768;

  RealTimeClock(const Timebase& time, Line interrupt, const Registers& registers);

  void select(std::uint8_t address) { address_ = address % registers_.size(); }
  std::uint8_t read();
  void write(std::uint8_t value);

  void state(const Archive& archive);

 private:
  [[nodiscard]] bool divider_runs() const;
  [[nodiscard]] unsigned period() const;
  [[nodiscard]] unsigned number(unsigned address) const;
  void set_number(unsigned address, unsigned value);
  [[nodiscard]] unsigned hour() const;
  void set_hour(unsigned hour);
  bool carries(unsigned address, unsigned first, unsigned last);
  void catch_up();
  void update();
  void count_hour();
  void count_day();
  void drive_interrupt();

  const Timebase& time_;
  Line interrupt_;
  Alarm alarm_;
  Registers registers_;
  std::uint8_t address_ = 0;
  std::uint64_t ticks_ = 0;     // Since power-on, as far as they have been counted.
  std::uint16_t divider_ = 0;   // Ticks since the last update ended.
  bool hour_repeated_ = false;  // On the day on which summer time ends.
};

}  // namespace seg286
