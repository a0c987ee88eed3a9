// SPDX-License-Identifier: MIT
// Runs one test on the bare core as the rig ran it on the chip: from empty queues, with no wait states and
// with all ones on every I/O read, up to the first clock of the cycle that ends it.
#pragma once

#include "sc_models/cpu/core.hpp"
#include "testbench/verify/trace.hpp"
#include "testbench/verify/trace_memory.hpp"

namespace seg286::verify {

struct Replay {
  // What the execution unit did in a clock, which the pins do not show.
  struct Inside {
    Activity activity;
    std::uint16_t upc;
  };
  // How much of the final state is known.
  enum class Seen : std::uint8_t { kNothing, kRegisters, kCaches };

  std::vector<Clock> clocks;   // From the first fetch on.
  std::vector<Inside> inside;  // One for each clock, or none for an outside core.
  Registers registers{};
  SystemState system;
  Seen seen = Seen::kNothing;
  TraceMemory memory;
  bool ended = false;   // As the test does.
  std::string trouble;  // Why not: "had not halted after 1000 clocks".

  void clear(const Trace& trace);
};

// Serves and records the bus, clock by clock, from a test's first fetch on.
class TestBus {
 public:
  TestBus(const Trace& trace, Replay& result);

  // Returns false once the present clock is the last. `after_jump`: the queues have been emptied since the
  // start.
  bool record(Core& core, bool after_jump);
  // Gives up on a core that is still running long after the test has ended.
  bool exhausted(std::size_t slack);

 private:
  bool reads_end_gate(const Clock& clock);

  const Trace& trace_;
  Replay& result_;
  std::uint32_t gate_;        // That of INT 3.
  std::uint32_t final_code_;  // Where that INT 3 lies.
  bool gate_is_tested_ = false;
  bool gate_was_read_ = false;
};

// Reuses the storage of `result`.
void replay(Core& core, const Trace& trace, Replay& result);

}  // namespace seg286::verify
