// SPDX-License-Identifier: MIT
// Charges all that a run costs to the instruction that was executing, and each call to its caller.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <unordered_map>
#include <vector>

#include "tools/inspect/call_follower.hpp"

namespace seg286::inspect {

// Each is defined as the RTL's counter is.
struct Cost {
  std::uint64_t clocks = 0;
  std::uint64_t instructions = 0;
  std::uint64_t bus_cycles = 0;
  std::uint64_t loads = 0;  // Of ES, CS, SS and DS, from a descriptor.
  std::uint64_t load_clocks = 0;

  Cost& operator+=(const Cost& other);
  Cost operator-(const Cost& earlier) const;
};

class Profile : public CallFollower {
 public:
  struct Spot {
    Place place;
    Cost cost;
  };
  struct Call {
    Place caller, callee;
    std::uint64_t count = 0;
    Cost cost;  // With the callee's own calls, and without the time of other processes.
  };

  [[nodiscard]] Interest interest() const override;
  void on_start(Machine& machine) override;
  void on_bus_cycle(Machine& /*machine*/, const BusCycle& /*cycle*/) override { ++running_.bus_cycles; }
  void on_events(Machine& machine, std::uint16_t events) override;
  void on_finish(Machine& machine, const RunResult& result) override;

  // These are complete after on_finish. The spots and the start-up add up to the run's counters.
  // In the order of their addresses, program by program.
  std::vector<Spot> spots();
  std::vector<Call> calls();
  // What came before the program's first instruction, or for a ROM before the first of all.
  [[nodiscard]] const Cost& start_up() const { return start_up_; }
  [[nodiscard]] const char* start_up_name() const {
    return waits_for_program_ ? "(kernel start-up)" : "(reset)";
  }

 private:
  struct SiteCost {
    Site site;
    Cost cost;
  };
  struct Edge {
    Site caller, callee;
    std::uint64_t count = 0;
    Cost cost;
  };
  struct OpenCall {
    Edge* edge;  // Null during the start-up.
    Cost before;
  };
  struct Process {
    Cost total;
    std::vector<OpenCall> calls;  // One for each frame.
  };

  void charge(std::uint64_t clock);
  void on_push(const Frame& frame) override;
  void on_pop(const Frame& /*frame*/) override { close_call(processes_[process()]); }
  static void close_call(Process& process);

  bool waits_for_program_ = false;
  bool begun_ = false;
  Cost start_up_;
  Cost running_;  // Of the present instruction.
  std::uint64_t charged_until_ = 0;
  std::uint64_t fetch_clock_ = 0;
  std::unordered_map<std::uint64_t, SiteCost> sites_;
  std::map<std::pair<std::uint64_t, std::uint64_t>, Edge> edges_;
  std::map<std::uint16_t, Process> processes_;
};

}  // namespace seg286::inspect
