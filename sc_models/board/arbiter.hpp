// SPDX-License-Identifier: MIT
// Shares HOLD among the bus masters, in the order in which they asked. The bus goes back to the processor
// when none is left waiting.
#pragma once

#include <algorithm>
#include <deque>
#include <functional>
#include <utility>

#include "sc_models/devices/wiring.hpp"

namespace seg286 {

class Arbiter {
 public:
  Arbiter(Wiring& wiring, Line hold)
      : wiring_(wiring),
        hold_(std::move(hold)),
        first_clock_(wiring.timer(Timer::Effect::kNone, [this] { grant(); })),
        last_clock_(wiring.timer(Timer::Effect::kNone, [this] { release(); })) {}

  void request(unsigned clocks, std::function<void()> granted) {
    requests_.push_back({std::max(clocks, 1U), std::move(granted)});
    if (!hlda_) hold_(true);
  }

  // In the first clock of a new level.
  void set_hlda(bool level) {
    hlda_ = level;
    if (requests_.empty()) return;
    if (level) {
      first_clock_.set(wiring_.clock());
    } else {
      hold_(true);
    }
  }

 private:
  struct Request {
    unsigned clocks;
    std::function<void()> granted;
  };

  void grant() {
    last_clock_.set(wiring_.clock() + requests_.front().clocks - 1);
    requests_.front().granted();
  }

  void release() {
    requests_.pop_front();
    if (requests_.empty()) {
      hold_(false);
    } else {
      first_clock_.set(wiring_.clock() + 1);
    }
  }

  Wiring& wiring_;
  Line hold_;
  Timer& first_clock_;
  Timer& last_clock_;
  std::deque<Request> requests_;
  bool hlda_ = false;
};

}  // namespace seg286
