// SPDX-License-Identifier: MIT
#include "sc_models/xenix/call_tracker.hpp"

#include <algorithm>

#include "sc_models/board/guard.hpp"

namespace seg286 {
namespace {

constexpr std::uint16_t kExitCall = 1;
constexpr std::uint16_t kCxenixCall = 40;

std::uint16_t call_number(std::uint16_t ax) {
  const auto low = static_cast<std::uint16_t>(ax & 0x7FU);
  return low == kCxenixCall ? static_cast<std::uint16_t>(ax & 0xFF7FU) : low;
}

bool ignores_calls(const Probe* probe) { return !probe->interest().system_calls; }

}  // namespace

Probe::Interest CallTracker::interest() const {
  return std::all_of(probes_.begin(), probes_.end(), ignores_calls) ? Interest{} : Interest{event::kBoundary};
}

void CallTracker::on_start(Machine& /*machine*/) {
  probes_.erase(std::remove_if(probes_.begin(), probes_.end(), ignores_calls), probes_.end());
}

// A fault or an interrupt ends in ENTERED, so an instruction that retires in ring 0 took a gate by itself.
void CallTracker::on_events(Machine& machine, std::uint16_t events) {
  const Core& core = machine.core();
  if (in_ring3_ && core.cpl() == 0 && (events & event::kRetire) != 0) {
    ++candidate_.ordinal;
    candidate_.process = machine.process();
    candidate_.number = call_number(candidate_.entry_state.regs[kAx]);
    if (candidate_.number != kExitCall) open_calls_[candidate_.process] = candidate_;
    for (Probe* probe : probes_) guard(machine, [&] { probe->on_call_entry(machine, candidate_); });
  } else if (!in_ring3_ && core.cpl() == 3) {
    if (const auto call = open_calls_.extract(machine.process())) {
      for (Probe* probe : probes_) guard(machine, [&] { probe->on_call_return(machine, call.mapped()); });
    }
  }
  in_ring3_ = core.cpl() == 3;
  if (in_ring3_) {
    candidate_.entry_clock = machine.clock();
    candidate_.entry_state = core.state();
    candidate_.entry_counters = core.counters();
  }
}

}  // namespace seg286
