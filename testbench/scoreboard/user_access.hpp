// SPDX-License-Identifier: MIT
// The checks of ring 3 while it runs. Each bus cycle must lie in a segment that a segment register holds,
// with the right to it; each byte read must be the one that the model has; each refusal must have a cause.
#pragma once

#include <array>

#include "sc_models/cpu/bus_cycle.hpp"
#include "testbench/scoreboard/model/world.hpp"

namespace seg286::scoreboard {

class UserAccess {
 public:
  // The process has got the processor with these registers.
  void begin(const Process& process, const CpuState& state);
  void on_load(Segment segment, const SegmentState& cache);
  void on_cycle(const BusCycle& cycle);
  void on_refusal(Segment segment, std::uint16_t offset) const;

  [[nodiscard]] Selector stack() const { return windows_[kSs].selector; }
  // Whether the two bytes of text before that offset read as INT 5.
  [[nodiscard]] bool follows_int5(std::uint16_t ip) const;
  [[nodiscard]] Size text_size() const { return windows_[kCs].extent.size; }

 private:
  struct Window {
    Selector selector = 0;
    Size base = 0;
    Extent extent;
    std::uint8_t* bytes = nullptr;  // Null for a mapping.
  };

  static constexpr std::size_t kRegisters = 4;

  [[nodiscard]] Window window_on(Selector selector) const;
  // Says whether the cycle lies in the window, and if so checks or records its bytes.
  static bool serve(const Window& window, const BusCycle& cycle);
  [[nodiscard]] bool serve_unloaded(const BusCycle& cycle) const;

  const Process* process_ = nullptr;
  // What the registers held at the latest ESC. The 80287 may move its operand long after.
  std::array<Selector, kRegisters> operand_segments_{};
  // Each register's segment, and then the one before it, for a cycle that was posted before a load.
  std::array<Window, 2 * kRegisters> windows_;
};

}  // namespace seg286::scoreboard
