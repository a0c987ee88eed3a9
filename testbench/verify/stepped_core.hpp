// SPDX-License-Identifier: MIT
// Gives clocks to an emulator that runs an instruction at a time. Its step() runs on a stack of its own, and
// is suspended in each bus cycle while the clocks pass.
#pragma once

#include <ucontext.h>

#include <vector>

#include "testbench/verify/include/seg286_core.h"

namespace seg286::verify {

class SteppedCore : private seg286_bus {
 public:
  SteppedCore(const seg286_core& functions, void* instance);
  SteppedCore(const SteppedCore&) = delete;
  SteppedCore& operator=(const SteppedCore&) = delete;
  ~SteppedCore();

  // As seg286_core::clock.
  void clock(const seg286_inputs& inputs, seg286_outputs& outputs);

 private:
  static void enter();
  uint16_t carry_out(const seg286_outputs& request);
  // Returns when the present clock has ended.
  void end_clock();
  void finish_step();

  const seg286_core& functions_;
  void* instance_;
  std::vector<char> stack_;
  ucontext_t outside_{};
  ucontext_t inside_{};
  seg286_inputs inputs_{};
  seg286_outputs outputs_{};
  bool in_step_ = false;
  bool abandoned_ = false;
};

}  // namespace seg286::verify
