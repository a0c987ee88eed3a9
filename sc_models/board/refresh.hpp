// SPDX-License-Identifier: MIT
// DRAM refresh as the processor sees it: a master that asks for the bus at a fixed period. A request that
// falls due while the last is still open is skipped.
#pragma once

#include <cstdint>

#include "sc_models/devices/wiring.hpp"

namespace seg286 {

class Refresh {
 public:
  Refresh(Wiring& wiring, unsigned period_clocks, unsigned hold_clocks)
      : wiring_(wiring),
        period_(period_clocks),
        hold_clocks_(hold_clocks),
        timer_(wiring.timer(Timer::Effect::kNone, [this] { ask(); })) {
    timer_.set(period_);
  }

 private:
  void ask() {
    timer_.set(wiring_.clock() + period_);
    if (wiring_.clock() < closing_clock_) return;
    closing_clock_ = Timer::kNever;
    wiring_.request_bus(hold_clocks_, [this] { closing_clock_ = wiring_.clock() + hold_clocks_; });
  }

  Wiring& wiring_;
  unsigned period_;
  unsigned hold_clocks_;
  Timer& timer_;
  std::uint64_t closing_clock_ = 0;  // The first after the last request's tenure.
};

}  // namespace seg286
