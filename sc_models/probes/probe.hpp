// SPDX-License-Identifier: MIT
// An observer of a run. A probe states what it wants to hear of, and the board spends nothing on the rest.
// Within a clock the order is: bus cycle, events, system call, clock.
#pragma once

#include <cstdint>

#include "sc_models/board/machine.hpp"
#include "sc_models/cpu/bus_cycle.hpp"

namespace seg286 {

// An instruction in ring 3 that passed a gate into ring 0 without a fault: INT or a far CALL.
struct SystemCall {
  std::uint64_t ordinal = 0;  // From 1, over all processes.
  std::uint16_t process = 0;
  std::uint16_t number = 0;       // AL without bit 7; for cxenix (40) with AH too, as in 0x1328.
  std::uint64_t entry_clock = 0;  // The first clock of that instruction.
  CpuState entry_state;           // Before that instruction.
  Counters entry_counters;
};

// "brkctl", or "call 99" for a number that Xenix does not have.
std::string system_call_name(std::uint16_t number);

class Probe {
 public:
  struct Interest {
    std::uint16_t events = 0;  // Bits of namespace event.
    bool bus_cycles = false;
    bool system_calls = false;
    bool clocks = false;
  };

  Probe() = default;
  Probe(const Probe&) = delete;
  Probe& operator=(const Probe&) = delete;
  virtual ~Probe() = default;

  // Asked just before on_start; the answer must not change in between.
  [[nodiscard]] virtual Interest interest() const = 0;

  // Before clock 0, with memory loaded.
  virtual void on_start(Machine& /*machine*/) {}
  // In the last Tc of a cycle, with its data, after a write has reached memory.
  virtual void on_bus_cycle(Machine& /*machine*/, const BusCycle& /*cycle*/) {}
  // In a clock with an event of interest. `events` has all of that clock's; machine.core() has the details.
  virtual void on_events(Machine& /*machine*/, std::uint16_t /*events*/) {}
  // When the entering instruction retires.
  virtual void on_call_entry(Machine& /*machine*/, const SystemCall& /*call*/) {}
  // When the instruction that takes the same process back to ring 3 retires; the core holds the results.
  // Never for exit, nor for the child's side of fork.
  virtual void on_call_return(Machine& /*machine*/, const SystemCall& /*call*/) {}
  virtual void on_clock(Machine& /*machine*/) {}
  // Whatever the interest: after a halt or shutdown cycle, and about every 65,536 clocks.
  virtual void on_halt(Machine& /*machine*/, const BusCycle& /*cycle*/) {}
  virtual void on_poll(Machine& /*machine*/) {}
  // Once, however the run ended: the place to finish files. A RunError thrown from here, or from any other
  // hook, becomes the run's result.
  virtual void on_finish(Machine& /*machine*/, const RunResult& /*result*/) {}
};

}  // namespace seg286
