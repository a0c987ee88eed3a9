// SPDX-License-Identifier: MIT
// Divides a program's clocks by what its memory model makes it do.
#pragma once

#include <cstdint>

#include "tools/inspect/crash_watch.hpp"

namespace seg286::study {

// The four kinds of clocks add up to the instructions that ended, from the program's first on.
struct ClockSplit {
  std::uint64_t data_load_clocks = 0;  // Of instructions that load DS, ES or SS.
  std::uint64_t call_clocks = 0;       // Of calls, returns and far jumps, with the wait for their target.
  std::uint64_t other_clocks = 0;
  std::uint64_t kernel_clocks = 0;  // With the instructions that enter it.
  std::uint64_t data_loads = 0;
  std::uint64_t far_transfers = 0;

  [[nodiscard]] std::uint64_t program_clocks() const { return data_load_clocks + call_clocks + other_clocks; }
};

class ClockSplitter : public inspect::CrashWatch {
 public:
  [[nodiscard]] Interest interest() const override;
  void on_events(Machine& machine, std::uint16_t events) override;

  [[nodiscard]] const ClockSplit& split() const { return split_; }

 private:
  void on_push(const inspect::Frame& /*frame*/) override { called_ = true; }
  void charge(const Counters& spent);

  ClockSplit split_;
  Counters charged_;
  bool begun_ = false;
  // Of the present instruction.
  bool in_program_ = false;
  bool after_call_ = false;
  bool called_ = false;
  bool loaded_data_ = false;
  bool loaded_code_ = false;
};

}  // namespace seg286::study
