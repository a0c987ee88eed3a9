// SPDX-License-Identifier: MIT
#include "testbench/verify/replay.hpp"

#include <fmt/core.h>

#include "sc_models/cpu/descriptor.hpp"
#include "testbench/verify/cpu_states.hpp"

namespace seg286::verify {
namespace {

constexpr uint8_t kEndVector = 3;

// Moves the data of the cycle that is in its Tc, and returns what is on the data lines.
uint16_t transfer(Core& core, const Clock& clock, bool after_jump, TraceMemory& memory) {
  const uint32_t even = clock.address & ~1U;
  uint16_t data = 0xFFFF;
  if (clock.status == BusStatus::kFetch) {
    data = memory.fetch(even, after_jump) | memory.fetch(even + 1, after_jump) << 8U;
  } else if (clock.status == BusStatus::kMemoryRead) {
    data = memory.read(even) | memory.read(even + 1) << 8U;
  } else if (clock.is_write()) {
    data = core.write_data();
  }
  if (clock.status == BusStatus::kMemoryWrite) {
    if ((clock.lanes() & 0x00FFU) != 0) memory.write(even, data & 0xFFU);
    if ((clock.lanes() & 0xFF00U) != 0) memory.write(even + 1, data >> 8U);
  }
  core.set_read_data(data | ~clock.lanes());
  return data;
}

}  // namespace

void Replay::clear(const Trace& trace) {
  clocks.clear();
  inside.clear();
  memory.load(trace);
  seen = Seen::kNothing;
  ended = false;
  trouble.clear();
}

TestBus::TestBus(const Trace& trace, Replay& result)
    : trace_(trace),
      result_(result),
      gate_(trace.final_system.caches[kIdtr].base + kEndVector * protection::kDescriptorSize),
      final_code_((trace.final_system.caches[kCs].base + trace.final[reg::kIp]) % kAddressSpace),
      gate_is_tested_(trace.exception == kEndVector ||
                      (!trace.bytes.empty() && trace.bytes[0] == kInt3Opcode)) {}

// A test that uses the gate itself ends only once the core has gone on to its handler.
bool TestBus::reads_end_gate(const Clock& clock) {
  if (clock.status == BusStatus::kFetch && gate_was_read_ && clock.address / 2 == final_code_ / 2)
    gate_is_tested_ = false;
  if (clock.status != BusStatus::kMemoryRead ||
      (clock.address - gate_) % kAddressSpace >= protection::kDescriptorSize)
    return false;
  gate_was_read_ = true;
  return !gate_is_tested_;
}

bool TestBus::record(Core& core, bool after_jump) {
  Clock clock{core.tstate(), core.status(), core.bhe(), core.lock(), core.address(), 0};
  if (clock.tstate == TState::kTc) clock.data = transfer(core, clock, after_jump, result_.memory);
  result_.clocks.push_back(clock);
  if (clock.tstate != TState::kTs) return true;
  if (clock.status == BusStatus::kHalt) {
    const bool shut_down = (clock.address & 2U) == 0;
    result_.ended = !trace_.protected_mode || (shut_down && trace_.ends_in_shutdown());
    if (!result_.ended) result_.trouble = shut_down ? "shut down" : "halted";
    return false;
  }
  if (!trace_.protected_mode || !reads_end_gate(clock)) return true;
  result_.ended = !trace_.ends_in_shutdown();
  if (!result_.ended) result_.trouble = "went on, and did not shut down";
  return false;
}

bool TestBus::exhausted(size_t slack) {
  if (result_.clocks.size() < slack + 2 * trace_.clocks.size()) return false;
  result_.trouble =
      fmt::format("had not {} after {} clocks",
                  trace_.protected_mode ? "reached the closing INT 3" : "halted", result_.clocks.size());
  return true;
}

void replay(Core& core, const Trace& trace, Replay& result) {
  constexpr size_t kSlack = 1000;
  result.clear(trace);
  core.set_ready(true);
  core.reset();
  core.restart(initial_state_of(trace));
  for (size_t i = 0; i < kSlack && core.tstate() != TState::kTs; ++i) core.tick();

  TestBus bus(trace, result);
  CpuState state;
  for (bool jumped = false; !bus.exhausted(kSlack); core.tick()) {
    jumped = jumped || (!result.clocks.empty() && (core.events() & event::kFlush) != 0);
    if (trace.protected_mode && (core.events() & event::kBoundary) != 0) state = core.state();
    result.inside.push_back({core.activity(), core.upc()});
    if (!bus.record(core, jumped)) break;
  }
  if (!trace.protected_mode) state = core.state();
  result.registers = registers_of(state);
  result.system = system_of(state);
  result.seen = Replay::Seen::kCaches;
}

}  // namespace seg286::verify
