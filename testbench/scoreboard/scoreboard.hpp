// SPDX-License-Identifier: MIT
// The probe behind `seg286 run --check`. It follows a run on the bus and the observation port, and ends it
// with status 125, the clock and the cause when the kernel or the core departs from the model.
#pragma once

#include <cstdint>
#include <memory>

#include "sc_models/probes/probe.hpp"

namespace seg286::scoreboard {

// How much a run put to the test.
struct Tally {
  std::uint64_t calls = 0;  // That returned.
  std::uint64_t memory_calls = 0;
  std::uint64_t out_of_memory = 0;  // Memory calls that gave ENOMEM,
  std::uint64_t other_errors = 0;   // or another errno.
  std::uint64_t moves = 0;          // Of a segment to a new base.
  std::uint64_t descriptor_loads = 0;
  std::uint64_t user_cycles = 0;
  std::uint64_t user_faults = 0;
  std::uint64_t processes = 0;
  std::uint64_t interrupts = 0;                  // Taken in ring 3,
  std::uint64_t interrupts_in_memory_calls = 0;  // or raised during a memory call and taken at its end.
  std::uint64_t preemptions = 0;
  std::uint64_t handlers = 0;                  // That were entered,
  std::uint64_t handlers_in_memory_calls = 0;  // or entered from a memory call.
  std::uint64_t comparisons = 0;               // Of a descriptor or a segment with the model.
};

class Scoreboard : public Probe {
 public:
  Scoreboard();
  ~Scoreboard() override;

  [[nodiscard]] Interest interest() const override;
  void on_start(Machine& machine) override;
  void on_bus_cycle(Machine& machine, const BusCycle& cycle) override;
  void on_events(Machine& machine, std::uint16_t events) override;

  [[nodiscard]] Tally tally() const;

 private:
  class Watcher;
  template <class Step>
  void checked(Machine& machine, Step step);

  std::unique_ptr<Watcher> watcher_;
  bool failed_ = false;
};

}  // namespace seg286::scoreboard
