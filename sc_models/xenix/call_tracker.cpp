// SPDX-License-Identifier: MIT
#include "sc_models/xenix/call_tracker.hpp"

#include <algorithm>

#include "sc_models/board/guard.hpp"
#include "syscalls/table.hpp"

namespace seg286 {
namespace {

// The kernel has other gates than those for calls: for breakpoints, floating point and the end of a handler.
bool asks_for_call(const Machine& machine, const CpuState& before) {
  constexpr std::uint8_t kInt3 = 0xCC, kInt = 0xCD, kInto = 0xCE, kFarCall = 0x9A;
  const std::uint32_t address = before.segments[kCs].base + before.ip;
  const std::uint16_t start = machine.read_word(address);
  const auto opcode = static_cast<std::uint8_t>(start);
  if (opcode == kInt) return start >> 8U == sys::kCallVector;
  if (opcode == kFarCall) return machine.read_word(address + 3) != sys::kSignalReturnGate;
  return opcode != kInt3 && opcode != kInto;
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
  if (in_ring3_ && core.cpl() == 0 && (events & event::kRetire) != 0 &&
      asks_for_call(machine, candidate_.entry_state)) {
    const sys::CallNumber number = sys::call_in(candidate_.entry_state.regs[kAx]);
    ++candidate_.ordinal;
    candidate_.process = machine.process();
    candidate_.number = static_cast<std::uint16_t>(number);
    if (number != sys::CallNumber::kExit) open_calls_[candidate_.process] = candidate_;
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
