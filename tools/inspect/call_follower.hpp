// SPDX-License-Identifier: MIT
// Keeps the call stack of each process by watching calls, gates and interrupts as they happen. It reads
// nothing from the guest's stack, so it needs no frame pointers and no debugging information.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "sc_models/probes/probe.hpp"
#include "tools/inspect/code_map.hpp"

namespace seg286::inspect {

struct Frame {
  // The instruction that called or was interrupted, and the registers before it.
  Site caller;
  std::array<std::uint16_t, 8> caller_regs{};
  std::uint16_t caller_ss = 0;
  std::uint8_t caller_ring = 0;
  std::uint16_t return_ip = 0;
  // The callee at its first instruction.
  Site entry;
  std::uint16_t ss = 0;
  std::uint16_t sp = 0;
  std::uint8_t ring = 0;
};

// SP as a height that can be compared: an empty stack at the top of a segment has an SP of 0.
inline std::uint32_t stack_height(std::uint16_t sp) { return sp == 0 ? 0x10000 : sp; }

class CallFollower : public Probe {
 public:
  // Deeper calls count as part of their caller.
  static constexpr std::size_t kMostFrames = 32768;

  [[nodiscard]] Interest interest() const override {
    return {event::kBoundary | event::kFlush | event::kFault | event::kInterrupt};
  }
  void on_events(Machine& machine, std::uint16_t events) override;

  // Outermost first. A process that fork made starts with none.
  [[nodiscard]] const std::vector<Frame>& frames() const { return present_->frames; }
  [[nodiscard]] const std::vector<Frame>& frames_of(std::uint16_t process) { return stacks_[process].frames; }
  // The present instruction; none before the first.
  [[nodiscard]] const std::optional<Site>& site() const { return site_; }
  [[nodiscard]] std::uint16_t process() const { return process_; }
  // Whether the instruction before the present one was a return.
  [[nodiscard]] bool just_returned() const { return just_returned_; }
  CodeMap& code() { return code_; }

 protected:
  // For the stack of process().
  virtual void on_push(const Frame& /*frame*/) {}
  virtual void on_pop(const Frame& /*frame*/) {}

 private:
  enum class Transfer : std::uint8_t { kJump, kIndirectJump, kReturn, kCall };
  struct Stack {
    std::vector<Frame> frames;
    std::optional<std::uint16_t> image;  // That its ring 3 runs.
  };

  [[nodiscard]] Transfer classify(const Machine& machine) const;
  void follow(Transfer transfer, const CpuState& now, const Site& site, unsigned length);
  void unwind(const CpuState& state);
  void pop_to(std::size_t depth);

  CodeMap code_;
  std::map<std::uint16_t, Stack> stacks_;  // By process.
  std::uint16_t process_ = 0;
  Stack* present_ = &stacks_[0];
  std::optional<Site> site_;
  CpuState state_;          // Before the present instruction.
  bool flushed_ = false;    // The instruction has emptied the queues, as each transfer does.
  bool disturbed_ = false;  // By a fault or an interrupt.
  bool just_returned_ = false;
};

}  // namespace seg286::inspect
