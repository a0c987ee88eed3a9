// SPDX-License-Identifier: MIT
// Runs the core from one instruction boundary to the next. Between steps it is held with empty queues and no
// write under way, so that its registers and memory can be read and changed, and an interrupt put anywhere.
#pragma once

#include <deque>
#include <map>
#include <optional>
#include <stdexcept>
#include <vector>

#include "sc_models/bench/bench.hpp"

namespace seg286::lockstep {

// Ends the comparison.
class Difference : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct PortWrite {
  std::uint32_t port;
  std::uint8_t byte;
};

// Each step throws Difference if the chip could not do it.
class Stepper {
 public:
  Stepper();

  void reset();
  void step();
  void repeat(std::uint32_t elements);
  void interrupt(std::uint8_t vector);
  void nmi();

  CpuState& state() { return state_; }
  MemoryImage& memory() { return bench_.memory(); }
  std::deque<std::uint8_t>& inputs() { return inputs_; }
  // What the steps have written, until the caller clears it. For memory, the values from before.
  std::map<std::uint32_t, std::uint8_t>& overwritten() { return overwritten_; }
  std::vector<PortWrite>& port_writes() { return port_writes_; }

  // Of the latest step: "the instruction at 0008:0100 (8E D8), with exception 13".
  [[nodiscard]] const std::string& description() const { return description_; }

 private:
  enum class Sleep : std::uint8_t { kAwake, kHalted, kShutDown };
  // What the last instruction holds off.
  enum class Shadow : std::uint8_t { kNone, kIntr, kAll };

  struct Opcode {
    std::uint8_t first;
    std::uint8_t second;
    bool repeated;
  };

  void serve_bus();
  [[nodiscard]] std::uint8_t code_byte(unsigned offset);
  [[nodiscard]] Opcode next_opcode();
  [[nodiscard]] bool is_followed_by_single_step(const Opcode& opcode) const;
  void release();
  std::uint16_t run_to_boundary();
  void hold();
  void take_interrupt(const std::string& name);

  Bench bench_;
  CpuState state_;
  Sleep sleep_ = Sleep::kAwake;
  Shadow shadow_ = Shadow::kNone;
  bool in_nmi_handler_ = false;
  std::uint8_t vector_ = 0;
  std::optional<std::uint8_t> exception_;
  std::deque<std::uint8_t> inputs_;
  std::map<std::uint32_t, std::uint8_t> overwritten_;
  std::vector<PortWrite> port_writes_;
  std::string description_;
};

}  // namespace seg286::lockstep
