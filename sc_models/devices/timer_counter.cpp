// SPDX-License-Identifier: MIT
#include "sc_models/devices/timer_counter.hpp"

#include <algorithm>
#include <utility>

#include "sc_models/devices/bits.hpp"

namespace seg286 {

unsigned TimerCounter::mode() const {
  const unsigned mode = control_ >> 1U & 7U;
  return mode >= 6 ? mode - 4 : mode;
}

std::uint16_t TimerCounter::shown_count() const { return bit_of(control_, 0) ? to_bcd(count_) : count_; }

bool TimerCounter::counting() const { return running_ && (gate_ || mode() == 1 || mode() == 5); }

void TimerCounter::set_out(bool high) {
  if (high && !out_) ++rises_;
  out_ = high;
}

void TimerCounter::write_control(std::uint8_t control) {
  control_ = control & 0x3FU;
  count_latched_ = status_latched_ = read_high_ = write_high_ = false;
  has_count_ = will_load_ = running_ = will_strobe_ = odd_pulse_ = false;
  null_count_ = true;
  set_out(mode() != 0);
}

void TimerCounter::latch_count() {
  if (!std::exchange(count_latched_, true)) latched_count_ = shown_count();
}

void TimerCounter::latch_status() {
  if (std::exchange(status_latched_, true)) return;
  latched_status_ = bits_if(out_, 0x80) | bits_if(null_count_, 0x40) | control_;
}

std::uint8_t TimerCounter::read() {
  if (std::exchange(status_latched_, false)) return latched_status_;
  const std::uint16_t count = count_latched_ ? latched_count_ : shown_count();
  const bool high = access() == kBothBytes ? std::exchange(read_high_, !read_high_) : access() == kHighByte;
  if (!read_high_) count_latched_ = false;
  return byte_of(count, high);
}

void TimerCounter::write(std::uint8_t value) {
  if (mode() == 0) {
    running_ = will_load_ = false;
    set_out(false);
  }
  if (access() == kBothBytes && !std::exchange(write_high_, !write_high_)) {
    low_byte_ = value;
    return;
  }
  initial_ = access() == kLowByte ? value : value << 8U | (access() == kBothBytes ? low_byte_ : 0);
  null_count_ = has_count_ = true;
  const bool periodic = mode() == 2 || mode() == 3;
  if (mode() == 0 || mode() == 4 || (periodic && !running_)) will_load_ = true;
}

void TimerCounter::set_gate(bool high) {
  if (std::exchange(gate_, high) == high || mode() == 0 || mode() == 4) return;
  if (high && has_count_) will_load_ = true;
  if (!high && (mode() == 2 || mode() == 3)) {
    odd_pulse_ = false;
    set_out(true);
  }
}

void TimerCounter::load() {
  count_ = (bit_of(control_, 0) ? from_bcd(initial_) : initial_) % modulus();
  odd_ = bit_of(count_, 0);
  if (mode() == 3) count_ &= ~1U;
  null_count_ = will_load_ = odd_pulse_ = false;
  running_ = will_strobe_ = true;
}

// How many of the coming pulses do no more than count down.
std::uint64_t TimerCounter::plain_pulses() const {
  const bool strobes = mode() >= 4;
  if (will_load_ || odd_pulse_ || (strobes && !out_)) return 0;
  if (!counting()) return kForever;
  const unsigned count = count_ == 0 ? modulus() : count_;
  if (mode() == 2) return std::max(count, 2U) - 2;
  if (mode() == 3) return std::max(count / 2, 1U) - 1;
  return (strobes ? will_strobe_ : !out_) ? count - 1 : kForever;
}

void TimerCounter::count_down(std::uint64_t pulses) {
  if (!counting()) return;
  const auto amount = static_cast<unsigned>(pulses * (mode() == 3 ? 2 : 1) % modulus());
  count_ = (count_ + modulus() - amount) % modulus();
}

void TimerCounter::pulse() {
  if (mode() >= 4) set_out(true);
  if (will_load_) {
    load();
    if (mode() == 1) set_out(false);
    return;
  }
  if (!counting()) return;
  if (mode() == 3) return pulse_square_wave();
  if (mode() == 2 && count_ == 1) {
    load();
    return set_out(true);
  }
  count_down(1);
  if (mode() == 2) {
    set_out(count_ != 1);
  } else if (count_ == 0 && mode() <= 1) {
    set_out(true);
  } else if (count_ == 0 && std::exchange(will_strobe_, false)) {
    set_out(false);
  }
}

void TimerCounter::pulse_square_wave() {
  if (!odd_pulse_) {
    count_down(1);
    odd_pulse_ = count_ == 0 && odd_ && out_;
    if (count_ != 0 || odd_pulse_) return;
  }
  set_out(!out_);
  load();
}

void TimerCounter::run(std::uint64_t pulses) {
  while (pulses != 0) {
    const std::uint64_t plain = std::min(pulses, plain_pulses());
    if (plain != 0) count_down(plain);
    if (plain == pulses) return;
    pulse();
    pulses -= plain + 1;
  }
}

std::uint64_t TimerCounter::run_to_change() {
  // Enough for a load, a terminal count and a reload. Only mode 2 with the illegal count of 1 goes on and on.
  constexpr unsigned kMostEvents = 4;
  const bool before = out_;
  std::uint64_t pulses = 0;
  for (unsigned event = 0; event < kMostEvents; ++event) {
    const std::uint64_t plain = plain_pulses();
    if (plain == kForever) break;
    if (plain != 0) count_down(plain);
    pulse();
    pulses += plain + 1;
    if (out_ != before) return pulses;
  }
  return kForever;
}

void TimerCounter::state(const Archive& archive) {
  archive.field("control", control_, 0x3F);
  archive.field("initial", initial_);
  archive.field("count", count_);
  archive.field("latched_count", latched_count_);
  archive.field("latched_status", latched_status_);
  archive.field("low_byte", low_byte_);
  archive.field("count_latched", count_latched_);
  archive.field("status_latched", status_latched_);
  archive.field("read_high", read_high_);
  archive.field("write_high", write_high_);
  archive.field("gate", gate_);
  archive.field("out", out_);
  archive.field("null_count", null_count_);
  archive.field("has_count", has_count_);
  archive.field("will_load", will_load_);
  archive.field("running", running_);
  archive.field("will_strobe", will_strobe_);
  archive.field("odd", odd_);
  archive.field("odd_pulse", odd_pulse_);
  archive.field("rises", rises_);
}

}  // namespace seg286
