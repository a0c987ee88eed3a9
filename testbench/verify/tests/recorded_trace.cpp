// SPDX-License-Identifier: MIT
#include "testbench/verify/tests/recorded_trace.hpp"

#include <stdexcept>

#include "testbench/verify/replay.hpp"

namespace seg286::verify {
namespace {

std::vector<size_t> cycles_with(const Trace& trace, BusStatus status) {
  std::vector<size_t> starts;
  for (size_t i = 0; i < trace.clocks.size(); ++i) {
    if (trace.clocks[i].tstate == TState::kTs && trace.clocks[i].status == status) starts.push_back(i);
  }
  if (starts.empty()) throw std::logic_error("the trace has no such cycle");
  return starts;
}

}  // namespace

Trace record_trace(std::vector<uint8_t> code, uint16_t sp,
                   const std::map<size_t, uint16_t>& other_registers) {
  Trace trace;
  trace.name = "recorded";
  trace.hash = std::string(40, 'a');
  trace.bytes = std::move(code);
  trace.bytes.push_back(kHltOpcode);
  trace.initial = {0x1234, 0x0010, 0, 0x0080, 0x1000, 0x3000, 0x2000, 0x2000, sp, 0, 0, 0, 0x0100, 0x0002};
  for (const auto& [number, value] : other_registers) trace.initial[number] = value;
  trace.initial_memory = {{kDataAddress, 0x78}, {kDataAddress + 1, 0x56}, {0, 0}, {1, 0}, {2, 0}, {3, 0x40}};
  for (uint32_t i = 0; i < trace.bytes.size(); ++i)
    trace.initial_memory.push_back({kCodeAddress + i, trace.bytes[i]});

  Replay ours;
  replay(*make_core(), trace, ours);
  trace.final = ours.registers;
  trace.clocks = ours.clocks;
  for (const auto& cell : ours.memory.cells()) {
    if (cell.expected != cell.value) trace.changed_memory.push_back({cell.address, cell.value});
  }
  if (trace.final[reg::kCs] == kHandlerAddress / 16) trace.exception = 0;
  return trace;
}

size_t first_cycle(const Trace& trace, BusStatus status) { return cycles_with(trace, status).front(); }
size_t last_cycle(const Trace& trace, BusStatus status) { return cycles_with(trace, status).back(); }

}  // namespace seg286::verify
