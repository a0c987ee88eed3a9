// SPDX-License-Identifier: MIT
#include "tools/studies/clock_split.hpp"

namespace seg286::study {

Probe::Interest ClockSplitter::interest() const {
  Interest interest = CrashWatch::interest();
  interest.events |= event::kSegmentLoad;
  return interest;
}

void ClockSplitter::on_events(Machine& machine, std::uint16_t events) {
  CrashWatch::on_events(machine, events);
  const Core& core = machine.core();
  if ((events & event::kSegmentLoad) != 0) (core.segment() == kCs ? loaded_code_ : loaded_data_) = true;
  if ((events & event::kBoundary) == 0) return;
  const Counters now = core.counters();
  in_program_ = in_program_ && core.cpl() == 3;
  if (begun_) charge(now - charged_);
  charged_ = now;
  in_program_ = core.cpl() == 3;
  begun_ = begun_ || in_program_;
  called_ = loaded_data_ = loaded_code_ = false;
}

void ClockSplitter::charge(const Counters& spent) {
  const std::uint64_t refill = in_program_ && after_call_ ? spent.activity(Activity::kWaitInstruction) : 0;
  const std::uint64_t clocks = spent.clocks() - refill;
  split_.call_clocks += refill;
  after_call_ = in_program_ && (called_ || just_returned() || loaded_code_);
  if (!in_program_) {
    split_.kernel_clocks += clocks;
  } else if (after_call_) {
    split_.call_clocks += clocks;
    if (loaded_code_) ++split_.far_transfers;
  } else if (loaded_data_) {
    split_.data_load_clocks += clocks;
    ++split_.data_loads;
  } else {
    split_.other_clocks += clocks;
  }
}

}  // namespace seg286::study
