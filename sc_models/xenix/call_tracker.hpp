// SPDX-License-Identifier: MIT
// Finds Xenix's system calls among the core's events, pairs each with its return, and tells the probes that
// asked. It serves our kernel and the real one alike.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "sc_models/probes/probe.hpp"

namespace seg286 {

// Attach it after those probes, so that they hear of a clock's events before its call.
class CallTracker : public Probe {
 public:
  void add(Probe& probe) { probes_.push_back(&probe); }

  [[nodiscard]] Interest interest() const override;
  void on_start(Machine& machine) override;
  void on_events(Machine& machine, std::uint16_t events) override;

 private:
  std::vector<Probe*> probes_;
  bool in_ring3_ = false;
  SystemCall candidate_;  // What the present instruction is, should it turn out to be a call.
  std::map<std::uint16_t, SystemCall> open_calls_;  // By process.
};

}  // namespace seg286
