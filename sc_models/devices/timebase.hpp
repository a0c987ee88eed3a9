// SPDX-License-Identifier: MIT
// Time for devices that have a crystal of their own: picoseconds since power-on. It goes on from a saved
// state, whatever the processor's clock rate.
#pragma once

#include <cmath>
#include <cstdint>
#include <functional>
#include <string>
#include <utility>

#include "sc_models/devices/archive.hpp"
#include "sc_models/devices/wiring.hpp"

namespace seg286 {

using Picoseconds = std::uint64_t;
inline constexpr Picoseconds kMicrosecond = 1000000;
inline constexpr Picoseconds kMillisecond = 1000 * kMicrosecond;

class Timebase {
 public:
  explicit Timebase(Wiring& wiring)
      : wiring_(wiring), period_(static_cast<Picoseconds>(std::llround(1e6 / wiring.clock_mhz()))) {}

  [[nodiscard]] Wiring& wiring() const { return wiring_; }
  [[nodiscard]] Picoseconds now() const { return start_ + wiring_.clock() * period_; }
  // The first clock that does not begin before `time`.
  [[nodiscard]] std::uint64_t clock_at(Picoseconds time) const {
    return time <= start_ ? 0 : (time - start_ - 1) / period_ + 1;
  }

  // To be restored before the devices.
  void state(const Archive& archive) {
    Picoseconds time = now();
    archive.field("time", time, Timer::kNever / 2);
    start_ = time - wiring_.clock() * period_;
  }

 private:
  Wiring& wiring_;
  Picoseconds period_;
  Picoseconds start_ = 0;
};

// A Timer that is set in picoseconds and can be saved.
class Alarm {
 public:
  Alarm(const Timebase& time, Timer::Effect effect, std::function<void()> action)
      : time_(time), timer_(time.wiring().timer(effect, [this, action = std::move(action)] {
          due_ = Timer::kNever;
          action();
        })) {}
  Alarm(const Alarm&) = delete;
  Alarm& operator=(const Alarm&) = delete;

  void set(Picoseconds time) {
    if (std::exchange(due_, time) != time) timer_.set(time == Timer::kNever ? time : time_.clock_at(time));
  }
  void set_after(Picoseconds delay) { set(time_.now() + delay); }
  void cancel() { set(Timer::kNever); }
  [[nodiscard]] bool pending() const { return due_ != Timer::kNever; }

  void state(const Archive& archive, const std::string& name) {
    Picoseconds due = due_;
    archive.field(name, due);
    set(due);
  }

 private:
  const Timebase& time_;
  Picoseconds due_ = Timer::kNever;
  Timer& timer_;
};

}  // namespace seg286
