// SPDX-License-Identifier: MIT
// What the two SystemC bindings of the core share: the Verilated model, the count of its clocks, an observer,
// and the means to end a run at an exact clock.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <memory>
#include <systemc>
#include <utility>

#include "sc_models/cpu/core.hpp"
#include "sc_models/cpu/observer.hpp"

namespace seg286 {

class Processor : public sc_core::sc_module {
 public:
  static constexpr std::uint64_t kNever = std::numeric_limits<std::uint64_t>::max();

  [[nodiscard]] const Core& core() const { return *core_; }
  // The number of the present processor clock, from 0.
  [[nodiscard]] std::uint64_t clock() const { return clock_; }

  // The observer must outlive the simulation. Once that runs, the interest in events must stay as it is.
  void observe(Observer& observer, const Observer::Interest& interest) {
    observer_ = &observer;
    interest_ = interest;
  }

  // Freezes the processor once `clocks` clocks have run in all, and then pauses the simulation, so that
  // sc_start() returns. The earliest request holds.
  void stop_at(std::uint64_t clocks) {
    end_clock_ = std::min(end_clock_, clocks);
    attention_clock_ = 0;
  }

  // Sets the registers and empties the queues in the present clock, which should be an instruction boundary.
  void restart(const CpuState& state) {
    core_->write_registers(state);
    restart_clock_ = clock_;
    attention_clock_ = 0;
  }

  // Changes FLAGS alone, for a halted processor.
  void set_flags(std::uint16_t flags) {
    CpuState state = core_->state();
    state.flags = flags;
    core_->write_registers(state);
  }

  // Resets the core for one clock, the first that cuts no bus cycle short. Unlike RESET at the pins, this
  // takes the same clocks in both bindings.
  void reset_between_cycles() {
    reset_wanted_ = true;
    attention_clock_ = 0;
  }

  // To be called by an observer that changes an input or schedules an event.
  void look_at_inputs() { input_clock_ = attention_clock_ = 0; }

 protected:
  Processor(const sc_core::sc_module_name& name, std::unique_ptr<Core> core)
      : sc_module(name), core_(std::move(core)) {}

  // In the last Tc of each bus cycle.
  void report_cycle(std::uint32_t wait_states, std::uint16_t read_data) {
    if (!interest_.bus_cycles && (core_->status() != BusStatus::kHalt || observer_ == nullptr)) return;
    BusCycle cycle = BusCycle::of(*core_, clock_ - 1 - wait_states, wait_states);
    if (!cycle.is_write()) cycle.data = cycle.status == BusStatus::kHalt ? 0 : read_data;
    cycle.clear_unused_lane();
    observer_->on_bus_cycle(cycle);
  }

  // Whether the present clock is the one for reset_between_cycles().
  bool take_reset(bool ready) {
    if (!reset_wanted_) return false;
    reset_wanted_ = core_->tstate() != TState::kTi && !(core_->tstate() == TState::kTc && ready);
    return !reset_wanted_;
  }

  // NOLINTBEGIN(misc-non-private-member-variables-in-classes): the bindings use these in every clock.
  std::unique_ptr<Core> core_;
  Observer* observer_ = nullptr;
  Observer::Interest interest_;
  std::uint64_t clock_ = 0;
  std::uint64_t end_clock_ = kNever;
  std::uint64_t restart_clock_ = kNever;
  bool reset_wanted_ = false;
  std::uint64_t input_clock_ = 0;  // No input can change before this clock.
  // Before this clock, a binding need not look at the four above.
  std::uint64_t attention_clock_ = 0;
  // NOLINTEND(misc-non-private-member-variables-in-classes)
};

}  // namespace seg286
