// SPDX-License-Identifier: MIT
#include "testbench/verify/stepped_core.hpp"

namespace seg286::verify {
namespace {

constexpr size_t kStepStackBytes = size_t{1} << 20U;
constexpr seg286_outputs kIdleOutputs = {0, 0, SEG286_PASSIVE, 0, 0, 0, 0};

// makecontext() cannot pass a pointer.
thread_local SteppedCore* entering = nullptr;

}  // namespace

SteppedCore::SteppedCore(const seg286_core& functions, void* instance)
    : seg286_bus{[](seg286_bus* bus, const seg286_outputs* request) {
        return static_cast<SteppedCore*>(bus)->carry_out(*request);
      }},
      functions_(functions),
      instance_(instance),
      stack_(kStepStackBytes) {
  getcontext(&inside_);
  inside_.uc_stack.ss_sp = stack_.data();
  inside_.uc_stack.ss_size = stack_.size();
  makecontext(&inside_, enter, 0);
  entering = this;
  swapcontext(&outside_, &inside_);
}

SteppedCore::~SteppedCore() { finish_step(); }

void SteppedCore::enter() {
  SteppedCore& self = *entering;
  for (;;) {
    self.in_step_ = false;
    self.outputs_ = kIdleOutputs;
    self.outputs_.hlda = self.inputs_.hold;
    self.end_clock();
    if (self.inputs_.hold != 0) continue;
    self.in_step_ = true;
    const seg286_inputs inputs = self.inputs_;
    self.functions_.step(self.instance_, &inputs, &self);
  }
}

uint16_t SteppedCore::carry_out(const seg286_outputs& request) {
  if (abandoned_) return 0xFFFF;
  outputs_ = request;
  end_clock();
  outputs_.status = SEG286_PASSIVE;
  while (!abandoned_) {
    end_clock();
    if (inputs_.ready != 0) break;
  }
  return abandoned_ ? 0xFFFF : inputs_.data;
}

void SteppedCore::end_clock() { swapcontext(&inside_, &outside_); }

// The step is let run to its end, so that it can release what it holds.
void SteppedCore::finish_step() {
  abandoned_ = true;
  if (in_step_) swapcontext(&outside_, &inside_);
  abandoned_ = false;
}

void SteppedCore::clock(const seg286_inputs& inputs, seg286_outputs& outputs) {
  const bool was_reset = inputs_.reset != 0;
  inputs_ = inputs;
  if (inputs.reset == 0) {
    swapcontext(&outside_, &inside_);
  } else if (!was_reset) {
    finish_step();
    functions_.reset(instance_);
  }
  outputs = inputs.reset == 0 ? outputs_ : kIdleOutputs;
}

}  // namespace seg286::verify
