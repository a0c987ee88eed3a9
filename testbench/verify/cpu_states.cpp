// SPDX-License-Identifier: MIT
#include "testbench/verify/cpu_states.hpp"

#include "sc_models/cpu/descriptor.hpp"

namespace seg286::verify {
namespace {

// In the order of Registers.
std::array<uint16_t*, reg::kCount> places_in(CpuState& state) {
  const auto selector = [&](Segment segment) { return &state.segments[segment].selector; };
  return {&state.regs[kAx], &state.regs[kBx], &state.regs[kCx], &state.regs[kDx], selector(kCs),
          selector(kSs),    selector(kDs),    selector(kEs),    &state.regs[kSp], &state.regs[kBp],
          &state.regs[kSi], &state.regs[kDi], &state.ip,        &state.flags};
}

}  // namespace

CpuState initial_state_of(const Trace& trace) {
  CpuState state;
  const auto places = places_in(state);
  for (size_t i = 0; i < reg::kCount; ++i) *places[i] = trace.initial[i];
  if (!trace.protected_mode) {
    for (auto& segment : state.segments) segment.base = segment.selector * 16U;
    state.flags &= 0x0FFFU;  // The tests list random IOPL and NT bits, which real mode cannot hold.
    return state;
  }
  const SystemState& system = trace.initial_system;
  state.msw = system.msw;
  state.segments[kLdtr].selector = system.ldtr;
  state.segments[kTr].selector = system.tr;
  for (size_t i = 0; i < system.caches.size(); ++i) {
    const auto& [base, limit, access] = system.caches[i];
    state.segments[i] = {state.segments[i].selector, base, limit, access};
  }
  state.cpl = protection::Rights{state.segments[kSs].access}.dpl();
  return state;
}

Registers registers_of(CpuState state) {
  Registers registers;
  const auto places = places_in(state);
  for (size_t i = 0; i < reg::kCount; ++i) registers[i] = *places[i];
  return registers;
}

SystemState system_of(const CpuState& state) {
  SystemState system{state.msw, state.segments[kLdtr].selector, state.segments[kTr].selector, {}};
  for (size_t i = 0; i < system.caches.size(); ++i) {
    const SegmentState& segment = state.segments[i];
    system.caches[i] = {segment.base, segment.limit, i < kGdtr ? segment.access : uint8_t{0}};
  }
  return system;
}

}  // namespace seg286::verify
