// SPDX-License-Identifier: MIT
// The devices' timers, as one SystemC process that sleeps until the earliest.
#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <functional>
#include <systemc>
#include <utility>

#include "sc_models/board/guard.hpp"
#include "sc_models/cpu/processor.hpp"
#include "sc_models/devices/wiring.hpp"

namespace seg286 {

class Scheduler : public sc_core::sc_module {
 public:
  // `origin` is the start of clock 0.
  Scheduler(const sc_core::sc_module_name& name, const sc_core::sc_time& origin,
            const sc_core::sc_time& period, Processor& processor, Machine& machine)
      : sc_module(name),
        // A little after an edge, so that what a timer drives never races with one.
        origin_(origin.value() + period.value() / 8),
        period_(period.value()),
        processor_(processor),
        machine_(machine) {
    SC_HAS_PROCESS(Scheduler);
    SC_METHOD(run);
    sensitive << wake_;
  }

  Timer& add(Timer::Effect effect, std::function<void()> action) {
    return entries_.emplace_back(*this, effect, std::move(action));
  }

  [[nodiscard]] bool expects(Timer::Effect effect) const {
    return std::any_of(entries_.begin(), entries_.end(), [&](const Entry& entry) {
      return entry.effect() == effect && entry.due() != Timer::kNever;
    });
  }

 private:
  class Entry : public Timer {
   public:
    Entry(Scheduler& owner, Effect effect, std::function<void()> action)
        : owner_(owner), effect_(effect), action_(std::move(action)) {}

    void set(std::uint64_t clock) override {
      due_ = clock;
      owner_.wake_at(clock);
    }
    [[nodiscard]] std::uint64_t due() const override { return due_; }
    [[nodiscard]] Effect effect() const { return effect_; }
    void go_off() {
      due_ = kNever;
      action_();
    }

   private:
    Scheduler& owner_;
    Effect effect_;
    std::function<void()> action_;
    std::uint64_t due_ = kNever;
  };

  // SystemC keeps the earliest of several notifications.
  void wake_at(std::uint64_t clock) {
    const bool beyond_time = clock >= (Timer::kNever - origin_) / period_;
    if (beyond_time || !started_) return;
    const std::uint64_t time = origin_ + std::max(clock, processor_.clock()) * period_;
    const std::uint64_t now = sc_core::sc_time_stamp().value();
    wake_.notify(sc_core::sc_time::from_value(time > now ? time - now : 0));
    processor_.look_at_inputs();
  }

  void run() {
    const std::uint64_t now = sc_core::sc_time_stamp().value();
    started_ = true;
    while (!entries_.empty()) {
      Entry& next = *std::min_element(entries_.begin(), entries_.end(),
                                      [](const Entry& a, const Entry& b) { return a.due() < b.due(); });
      if (now < origin_ || next.due() > (now - origin_) / period_) return wake_at(next.due());
      guard(machine_, [&] { next.go_off(); });
    }
  }

  std::uint64_t origin_;  // These two in units of the time resolution.
  std::uint64_t period_;
  Processor& processor_;
  Machine& machine_;
  std::deque<Entry> entries_;
  sc_core::sc_event wake_;
  bool started_ = false;
};

}  // namespace seg286
