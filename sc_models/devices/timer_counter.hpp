// SPDX-License-Identifier: MIT
// One counter of the 8254, in all six modes, binary or BCD. It runs any number of CLK pulses in the time of a
// few.
#pragma once

#include <cstdint>
#include <limits>

#include "sc_models/devices/archive.hpp"

namespace seg286 {

class TimerCounter {
 public:
  static constexpr std::uint64_t kForever = std::numeric_limits<std::uint64_t>::max();

  void write_control(std::uint8_t control);
  void latch_count();
  void latch_status();
  std::uint8_t read();
  void write(std::uint8_t value);
  void set_gate(bool high);
  void run(std::uint64_t pulses);

  [[nodiscard]] bool out() const { return out_; }
  // How often OUT has risen.
  [[nodiscard]] std::uint64_t rises() const { return rises_; }
  // Runs up to the pulse that changes OUT and returns their number, or kForever if none will.
  std::uint64_t run_to_change();

  void state(const Archive& archive);

 private:
  enum Access : std::uint8_t { kLowByte = 1, kHighByte, kBothBytes };

  [[nodiscard]] unsigned mode() const;
  [[nodiscard]] Access access() const { return static_cast<Access>(control_ >> 4U & 3U); }
  [[nodiscard]] unsigned modulus() const { return (control_ & 1U) != 0 ? 10000 : 0x10000; }
  [[nodiscard]] std::uint16_t shown_count() const;
  [[nodiscard]] bool counting() const;
  [[nodiscard]] std::uint64_t plain_pulses() const;
  void count_down(std::uint64_t pulses);
  void pulse();
  void pulse_square_wave();
  void load();
  void set_out(bool high);

  std::uint8_t control_ = 0x30;
  std::uint16_t initial_ = 0;  // The count register, as it was written.
  std::uint16_t count_ = 0;    // The counting element, in binary.
  std::uint16_t latched_count_ = 0;
  std::uint8_t latched_status_ = 0, low_byte_ = 0;
  bool count_latched_ = false, status_latched_ = false, read_high_ = false, write_high_ = false;
  bool gate_ = true, out_ = true, null_count_ = true;
  bool has_count_ = false;  // One has been written since the control word.
  bool will_load_ = false, running_ = false;
  bool will_strobe_ = false;              // Modes 4 and 5.
  bool odd_ = false, odd_pulse_ = false;  // Mode 3: an odd count keeps OUT high for one pulse more.
  std::uint64_t rises_ = 0;
};

}  // namespace seg286
