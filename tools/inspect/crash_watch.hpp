// SPDX-License-Identifier: MIT
// Tells a crash from an exit: which processes died of a fault or a signal, where, and by way of which calls.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "sc_models/probes/fault_watch.hpp"
#include "tools/inspect/call_follower.hpp"

namespace seg286::inspect {

struct Crash {
  std::uint16_t process = 0;
  std::string cause;
  std::optional<CpuState> state;  // At the fault, if there was one.
  std::vector<Place> stack;       // The instruction, and then its nearest callers.
};

// "signal 11 (SIGSEGV)"
std::string signal_name(int number);

class CrashWatch : public CallFollower {
 public:
  [[nodiscard]] Interest interest() const override;
  void on_events(Machine& machine, std::uint16_t events) override;
  void on_call_entry(Machine& machine, const SystemCall& call) override;
  void on_halt(Machine& machine, const BusCycle& cycle) override;

  // The signal that killed the run's program. A program may also exit with 139, and then there is none.
  [[nodiscard]] std::optional<int> fatal_signal(const RunResult& result) const;
  // What ended the run comes first.
  std::vector<Crash> crashes(const RunResult& result);

 private:
  void add_callers(Crash& crash, bool only_ring3);

  FaultWatch faults_;
  std::optional<std::uint16_t> first_process_;  // Only on our kernel.
  bool exited_ = false;
  bool shut_down_ = false;
  std::optional<Crash> latest_;
  std::map<std::uint16_t, Crash> unrecovered_;  // Faults after which a process has not run in ring 3 again.
};

}  // namespace seg286::inspect
