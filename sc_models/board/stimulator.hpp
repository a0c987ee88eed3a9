// SPDX-License-Identifier: MIT
// Plays a run's Stimulus on the processor's inputs: INTR, NMI and random HOLDs.
#pragma once

#include <cstdint>
#include <deque>
#include <random>

#include "sc_models/board/settings.hpp"
#include "sc_models/devices/wiring.hpp"

namespace seg286 {

class Stimulator {
 public:
  // The data sheet wants NMI high for four CLK cycles, and low for four before that.
  static constexpr unsigned kNmiClocks = 2;
  static constexpr unsigned kLongestHold = 16;

  Stimulator(Wiring& wiring, const Stimulus& stimulus);

 private:
  void update_intr();
  std::uint8_t acknowledge();
  void toggle_nmi();
  void plan_hold(std::uint64_t from);

  Wiring& wiring_;
  std::deque<Stimulus::Interrupt> interrupts_;
  std::deque<std::uint64_t> nmis_;
  unsigned hold_gap_;
  std::mt19937_64 dice_;
  Line intr_;
  Line nmi_;
  bool nmi_level_ = false;
  Timer& intr_timer_;
  Timer& nmi_timer_;
  Timer& hold_timer_;
};

}  // namespace seg286
