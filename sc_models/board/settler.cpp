// SPDX-License-Identifier: MIT
#include "sc_models/board/settler.hpp"

#include <utility>

namespace seg286 {

Settler::Settler(Hardware& hardware, Observer& next, Interest interest, std::function<bool()> devices_at_rest)
    : hardware_(hardware),
      processor_(hardware.processor()),
      next_(next),
      devices_at_rest_(std::move(devices_at_rest)),
      before_(processor_.core().state()) {
  interest.clocks = true;
  processor_.observe(*this, interest);
  processor_.stop_at(processor_.clock() + kMostClocks);
}

// Whether the instruction leaves something behind that no register shows: a halt, a single step to be taken,
// or interrupts put off by STI or a load of SS.
bool Settler::casts_shadow(const CpuState& before) const {
  constexpr std::uint16_t kTrapFlag = 0x0100;
  constexpr std::uint8_t kSti = 0xFB, kPopSs = 0x17, kMoveToSegment = 0x8E, kLock = 0xF0, kHlt = 0xF4;
  std::array<std::uint8_t, 11> code{};
  hardware_.read_memory(before.segments[kCs].base + before.ip, code.data(), code.size());
  std::size_t at = 0;
  while (at + 2 < code.size() && ((code[at] & 0xE7U) == 0x26 || (code[at] & 0xFCU) == kLock)) ++at;
  return (before.flags & kTrapFlag) != 0 || code[at] == kHlt || code[at] == kSti || code[at] == kPopSs ||
         (code[at] == kMoveToSegment && (code[at + 1] >> 3U & 7U) == kSs);
}

void Settler::on_clock() {
  next_.on_clock();
  const Core& core = processor_.core();
  // A request that the bus unit holds begins within two idle clocks.
  idle_clocks_ = core.tstate() == TState::kTi ? idle_clocks_ + 1 : 0;
  const bool halted = core.activity() == Activity::kHalted;
  if (hardware_.just_woken() || (cpu_ && cpu_->condition != SavedCpu::Condition::kRunning)) cpu_.reset();
  if (!cpu_ && halted && !hardware_.just_woken()) cpu_ = {core.state(), SavedCpu::Condition::kHalted};
  if (!cpu_) look_for_boundary();
  if (!cpu_) return;
  if (cpu_->condition == SavedCpu::Condition::kRunning) processor_.restart(cpu_->registers);
  settled_ = idle_clocks_ >= 3 && devices_at_rest_();
  if (settled_) processor_.stop_at(processor_.clock() + 1);
}

void Settler::look_for_boundary() {
  const Core& core = processor_.core();
  if ((core.events() & event::kBoundary) == 0) return;
  const CpuState before = std::exchange(before_, core.state());
  if (hardware_.just_woken() || ((core.events() & event::kRetire) != 0 && casts_shadow(before))) return;
  cpu_ = {before_, SavedCpu::Condition::kRunning};
  idle_clocks_ = 0;
}

}  // namespace seg286
