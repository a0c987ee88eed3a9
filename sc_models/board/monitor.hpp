// SPDX-License-Identifier: MIT
// Stands between the processor and the probes: passes on what each asked for, and turns a probe's exception
// into the end of the run.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "sc_models/board/guard.hpp"
#include "sc_models/cpu/observer.hpp"
#include "sc_models/probes/probe.hpp"

namespace seg286 {

class Monitor : public Observer {
 public:
  explicit Monitor(Machine& machine) : machine_(machine) {}

  void attach(Probe& probe) { probes_.push_back(&probe); }
  // Starts the probes and returns all that they need of the processor.
  Interest start();
  void poll();
  void finish(RunResult& result);
  // Calls `action` after the run. Its failure replaces the guest's status or the clock limit's; an earlier
  // failure keeps its status, and both messages are shown.
  static void settle(RunResult& result, const std::function<void()>& action);

  void on_bus_cycle(const BusCycle& cycle) override;
  void on_events(std::uint16_t events) override;
  void on_clock() override;

 private:
  struct EventProbe {
    Probe* probe;
    std::uint16_t events;
  };

  Machine& machine_;
  std::vector<Probe*> probes_, cycle_probes_, clock_probes_;
  std::vector<EventProbe> event_probes_;
};

}  // namespace seg286
