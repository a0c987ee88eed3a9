// SPDX-License-Identifier: MIT
#include "sc_models/board/monitor.hpp"

namespace seg286 {

Observer::Interest Monitor::start() {
  Interest all;
  for (Probe* probe : probes_) {
    const Probe::Interest interest = probe->interest();
    if (interest.events != 0) event_probes_.push_back({probe, interest.events});
    if (interest.bus_cycles) cycle_probes_.push_back(probe);
    if (interest.clocks) clock_probes_.push_back(probe);
    all.events |= interest.events;
    guard(machine_, [&] { probe->on_start(machine_); });
  }
  all.bus_cycles = !cycle_probes_.empty();
  all.clocks = !clock_probes_.empty();
  return all;
}

void Monitor::poll() {
  for (Probe* probe : probes_) guard(machine_, [&] { probe->on_poll(machine_); });
}

void Monitor::finish(RunResult& result) {
  for (Probe* probe : probes_) settle(result, [&] { probe->on_finish(machine_, result); });
}

void Monitor::settle(RunResult& result, const std::function<void()>& action) {
  try {
    action();
  } catch (const std::exception& error) {
    if (result.message.empty() || result.status == exit_status::kClockLimit) result.status = status_of(error);
    if (result.message == error.what()) return;
    result.message += (result.message.empty() ? "" : "\nseg286: ") + std::string(error.what());
  }
}

void Monitor::on_bus_cycle(const BusCycle& cycle) {
  for (Probe* probe : cycle_probes_) guard(machine_, [&] { probe->on_bus_cycle(machine_, cycle); });
  if (cycle.status != BusStatus::kHalt) return;
  for (Probe* probe : probes_) guard(machine_, [&] { probe->on_halt(machine_, cycle); });
}

void Monitor::on_events(std::uint16_t events) {
  for (const EventProbe& entry : event_probes_) {
    if ((events & entry.events) != 0) guard(machine_, [&] { entry.probe->on_events(machine_, events); });
  }
}

void Monitor::on_clock() {
  for (Probe* probe : clock_probes_) guard(machine_, [&] { probe->on_clock(machine_); });
}

}  // namespace seg286
