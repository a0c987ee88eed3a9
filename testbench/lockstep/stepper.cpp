// SPDX-License-Identifier: MIT
#include "testbench/lockstep/stepper.hpp"

#include <fmt/core.h>

namespace seg286::lockstep {
namespace {

constexpr std::uint16_t kZeroFlag = 0x0040;
constexpr std::uint16_t kTrapFlag = 0x0100;
constexpr std::uint16_t kInterruptFlag = 0x0200;
constexpr std::uint16_t kOverflowFlag = 0x0800;
constexpr unsigned kLongestInstruction = 10;

bool loads_ss(std::uint8_t first, std::uint8_t second) {
  return first == 0x17 || (first == 0x8E && (second >> 3U & 7U) == kSs);
}
bool compares_strings(std::uint8_t opcode) { return (opcode & 0xF6U) == 0xA6; }
bool is_string(std::uint8_t opcode) {
  return (opcode & 0xFCU) == 0x6C || (opcode >= 0xA4 && opcode <= 0xAF && (opcode & 0xFEU) != 0xA8);
}

}  // namespace

Stepper::Stepper() {
  serve_bus();
  reset();
}

void Stepper::serve_bus() {
  Bench::Hooks& hooks = bench_.hooks();
  hooks.wait_states = [this](const BusCycle& cycle) {
    for (unsigned i = 0; cycle.status == BusStatus::kMemoryWrite && i < cycle.size(); ++i) {
      overwritten_.emplace(cycle.address + i, memory()[cycle.address + i]);
    }
    return 0U;
  };
  hooks.input = [this](const BusCycle& cycle) -> std::uint16_t {
    if (cycle.status == BusStatus::kInterruptAck) return vector_;
    std::uint16_t value = 0xFFFF;
    for (unsigned i = 0; i < cycle.size() && !inputs_.empty(); ++i, inputs_.pop_front())
      value ^= (inputs_.front() ^ 0xFFU) << 8 * i;
    return value;
  };
  hooks.bus_cycle = [this](const BusCycle& cycle) {
    if (cycle.status == BusStatus::kHalt) sleep_ = cycle.is_halt() ? Sleep::kHalted : Sleep::kShutDown;
    for (unsigned i = 0; cycle.status == BusStatus::kIoWrite && i < cycle.size(); ++i) {
      port_writes_.push_back({cycle.address + i, static_cast<std::uint8_t>(cycle.value() >> 8 * i)});
    }
  };
}

void Stepper::reset() {
  bench_.core().set_restart(false);
  bench_.reset();
  run_to_boundary();
  hold();
  sleep_ = Sleep::kAwake;
  shadow_ = Shadow::kNone;
  in_nmi_handler_ = false;
  inputs_.clear();
  overwritten_.clear();
  port_writes_.clear();
  description_ = "reset";
}

std::uint8_t Stepper::code_byte(unsigned offset) {
  return memory()[(state_.segments[kCs].base + static_cast<std::uint16_t>(state_.ip + offset)) %
                  kAddressSpace];
}

Stepper::Opcode Stepper::next_opcode() {
  bool repeated = false;
  unsigned offset = 0;
  for (; offset < kLongestInstruction &&
         ((code_byte(offset) & 0xE7U) == 0x26 || (code_byte(offset) & 0xFCU) == 0xF0);
       ++offset) {
    repeated = repeated || code_byte(offset) >= 0xF2;
  }
  return {code_byte(offset), code_byte(offset + 1), repeated};
}

// Holding the core would drop the single step, so it has to be known beforehand.
bool Stepper::is_followed_by_single_step(const Opcode& opcode) const {
  const bool interrupts = opcode.first == 0xCC || opcode.first == 0xCD ||
                          (opcode.first == 0xCE && (state_.flags & kOverflowFlag) != 0);
  return (state_.flags & kTrapFlag) != 0 && !interrupts && !loads_ss(opcode.first, opcode.second);
}

// Goes on to the boundary of the restart itself, where an interrupt is taken, unless IP is beyond its limit.
void Stepper::release() {
  bench_.core().write_registers(state_);
  bench_.step();
  bench_.core().set_restart(false);
  exception_.reset();
  run_to_boundary();
}

std::uint16_t Stepper::run_to_boundary() {
  // The longest instruction moves 65,535 words between odd addresses.
  constexpr unsigned kPatience = 2000000;
  const Core& core = bench_.core();
  for (unsigned clocks = 0; clocks < kPatience; ++clocks) {
    bench_.step();
    if ((core.events() & event::kFault) != 0) exception_ = core.vector();
    if ((core.events() & event::kBoundary) != 0) return core.events();
  }
  throw Difference("the model does not finish this step");
}

void Stepper::hold() {
  constexpr unsigned kQuietClocks = 4;
  Core& core = bench_.core();
  state_ = core.state();
  core.set_restart(true);
  for (unsigned quiet = 0; quiet < kQuietClocks; quiet = core.tstate() == TState::kTi ? quiet + 1 : 0)
    bench_.step();
}

void Stepper::step() {
  if (sleep_ != Sleep::kAwake) {
    throw Difference(fmt::format("yours runs an instruction, but the model {}",
                                 sleep_ == Sleep::kHalted ? "has halted" : "has shut down"));
  }
  const Opcode opcode = next_opcode();
  const bool single_step = is_followed_by_single_step(opcode);
  const bool enables_interrupts = opcode.first == 0xFB;
  description_ = fmt::format("the instruction at {:04X}:{:04X} (", state_.segments[kCs].selector, state_.ip);
  std::array<std::uint8_t, kLongestInstruction> bytes{};
  for (unsigned i = 0; i < bytes.size(); ++i) bytes[i] = code_byte(i);

  release();
  const bool retired = !exception_ && (run_to_boundary() & event::kRetire) != 0;
  const unsigned length = retired ? std::min<unsigned>(bench_.core().length(), kLongestInstruction) : 3;
  if (retired && single_step) run_to_boundary();
  hold();
  if (retired && single_step && sleep_ == Sleep::kHalted) sleep_ = Sleep::kAwake;

  for (unsigned i = 0; i < length; ++i) description_ += fmt::format("{}{:02X}", i == 0 ? "" : " ", bytes[i]);
  description_ += retired ? ")" : " ...)";
  if (exception_) description_ += fmt::format(", with exception {}", *exception_);
  if (retired && single_step) description_ += ", and its single step";
  shadow_ = retired && !single_step && enables_interrupts ? Shadow::kIntr : Shadow::kNone;
  if (retired && loads_ss(opcode.first, opcode.second)) shadow_ = Shadow::kAll;
  if (opcode.first == 0xCF) in_nmi_handler_ = false;
}

// The instruction runs with a smaller count, and is then set to go on with the rest.
void Stepper::repeat(std::uint32_t elements) {
  const Opcode opcode = next_opcode();
  if (!opcode.repeated || !is_string(opcode.first))
    throw Difference("yours stops inside a repeated string instruction, but the model is not at one");
  std::uint16_t& count = state_.regs[kCx];
  if (elements == 0) return;
  if (elements >= count || (state_.flags & kTrapFlag) != 0) {
    step();
    return;
  }
  bool while_equal = true;
  for (unsigned offset = 0; code_byte(offset) != opcode.first; ++offset) {
    if (code_byte(offset) >= 0xF2) while_equal = code_byte(offset) == 0xF3;
  }
  const std::uint16_t start = state_.ip;
  const std::uint16_t rest = count - elements;
  const std::uint16_t task = state_.segments[kTr].selector;
  count = elements;
  step();
  if (exception_ && state_.segments[kTr].selector != task) {
    throw Difference("yours stops inside a string instruction that faults in the model");
  }
  const bool has_ended = compares_strings(opcode.first) && ((state_.flags & kZeroFlag) != 0) != while_equal;
  count += rest;
  if (!exception_ && !has_ended) state_.ip = start;
}

void Stepper::take_interrupt(const std::string& name) {
  if (shadow_ == Shadow::kAll) throw Difference(fmt::format("yours takes {} right after a load of SS", name));
  description_ = fmt::format("{} at {:04X}:{:04X}", name, state_.segments[kCs].selector, state_.ip);
  sleep_ = Sleep::kAwake;
  shadow_ = Shadow::kNone;
  release();
  bench_.core().set_intr(false);
  bench_.core().set_nmi(false);
  run_to_boundary();
  hold();
  if (exception_) description_ += fmt::format(", with exception {}", *exception_);
}

void Stepper::interrupt(std::uint8_t vector) {
  const std::string name = fmt::format("interrupt {}", vector);
  if (sleep_ == Sleep::kShutDown)
    throw Difference(fmt::format("yours takes {}, but the model has shut down", name));
  if ((state_.flags & kInterruptFlag) == 0)
    throw Difference(fmt::format("yours takes {}, but IF is clear", name));
  if (shadow_ == Shadow::kIntr) throw Difference(fmt::format("yours takes {} right after STI", name));
  vector_ = vector;
  bench_.core().set_intr(true);
  take_interrupt(name);
}

void Stepper::nmi() {
  if (in_nmi_handler_) throw Difference("yours takes an NMI, but there has been no IRET since the last one");
  in_nmi_handler_ = true;
  bench_.core().set_nmi(true);
  take_interrupt("an NMI");
}

}  // namespace seg286::lockstep
