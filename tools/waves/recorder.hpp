// SPDX-License-Identifier: MIT
// Writes waves of a window that may begin before the event that picks it. The board runs the fast model as
// ever; its inputs are noted, and the traced model repeats the run from them some clocks later.
#pragma once

#include <cstdint>
#include <deque>
#include <limits>
#include <memory>
#include <string>

#include "tools/waves/traced_core.hpp"

namespace seg286 {

class WaveRecorder {
 public:
  static constexpr std::uint64_t kOpen = std::numeric_limits<std::uint64_t>::max();

  // The window may be set until `delay` clocks after its start.
  WaveRecorder(const std::string& fst_path, double clock_mhz, std::uint64_t delay);

  // A core that behaves as `core` and feeds this recorder, which must outlive it.
  std::unique_ptr<Core> tap(std::unique_ptr<Core> core);
  // Both ends are included.
  void set_window(std::uint64_t first, std::uint64_t last);
  // Catches up with the run and closes the file.
  void finish();

 private:
  class Tap;
  struct Step {
    Core::Inputs inputs;
    bool sets_registers;
  };

  void note(const Step& step);
  void repeat_step();
  [[nodiscard]] std::uint64_t nanoseconds(double clock) const;

  std::unique_ptr<TracedCore> traced_ = make_traced_core();
  double clock_mhz_;
  std::uint64_t delay_;
  std::uint64_t first_ = kOpen;
  std::uint64_t last_ = kOpen;
  std::uint64_t clock_ = 0;  // The traced model's.
  bool dumped_ = false;
  std::deque<Step> steps_;
  std::deque<CpuState> registers_;
};

}  // namespace seg286
