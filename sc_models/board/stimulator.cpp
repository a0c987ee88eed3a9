// SPDX-License-Identifier: MIT
#include "sc_models/board/stimulator.hpp"

#include <algorithm>

namespace seg286 {

Stimulator::Stimulator(Wiring& wiring, const Stimulus& stimulus)
    : wiring_(wiring),
      interrupts_(stimulus.interrupts.begin(), stimulus.interrupts.end()),
      nmis_(stimulus.nmis.begin(), stimulus.nmis.end()),
      hold_gap_(stimulus.random_hold_gap),
      dice_(~stimulus.seed),
      intr_(wiring.interrupt_line([this] { return acknowledge(); })),
      nmi_(wiring.line(Wiring::Input::kNmi)),
      intr_timer_(wiring.timer(Timer::Effect::kInterrupt, [this] { update_intr(); })),
      nmi_timer_(wiring.timer(Timer::Effect::kNmiOrReset, [this] { toggle_nmi(); })),
      hold_timer_(wiring.timer(Timer::Effect::kNone, [this] {
        const auto clocks = static_cast<unsigned>(1 + dice_() % kLongestHold);
        wiring_.request_bus(clocks, [this, clocks] { plan_hold(wiring_.clock() + clocks); });
      })) {
  std::stable_sort(interrupts_.begin(), interrupts_.end(),
                   [](const auto& a, const auto& b) { return a.clock < b.clock; });
  std::sort(nmis_.begin(), nmis_.end());
  if (!interrupts_.empty()) intr_timer_.set(interrupts_.front().clock);
  if (!nmis_.empty()) nmi_timer_.set(nmis_.front());
  if (hold_gap_ != 0) plan_hold(wiring.clock());
}

void Stimulator::update_intr() {
  const bool due = !interrupts_.empty() && interrupts_.front().clock <= wiring_.clock();
  intr_(due);
  if (!due && !interrupts_.empty()) intr_timer_.set(interrupts_.front().clock);
}

std::uint8_t Stimulator::acknowledge() {
  if (interrupts_.empty() || interrupts_.front().clock > wiring_.clock()) return 0xFF;
  const std::uint8_t vector = interrupts_.front().vector;
  interrupts_.pop_front();
  update_intr();
  return vector;
}

// A pulse that would run into the last one comes that much later.
void Stimulator::toggle_nmi() {
  const std::uint64_t soonest = wiring_.clock() + kNmiClocks;
  nmi_level_ = !nmi_level_;
  nmi_(nmi_level_);
  if (nmi_level_) {
    nmis_.pop_front();
    nmi_timer_.set(soonest);
  } else if (!nmis_.empty()) {
    nmi_timer_.set(std::max(nmis_.front(), soonest));
  }
}

void Stimulator::plan_hold(std::uint64_t from) {
  hold_timer_.set(from + 1 + dice_() % (std::uint64_t{2} * hold_gap_ - 1));
}

}  // namespace seg286
