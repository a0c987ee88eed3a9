// SPDX-License-Identifier: MIT
#include "sc_models/probes/fault_watch.hpp"

#include <fmt/core.h>

#include <utility>

#include "sc_models/cpu/names.hpp"

namespace seg286 {
namespace {

constexpr std::uint8_t kPresentBit = 0x80, kCodeBit = 0x08, kExpandDownBit = 0x04, kReadWriteBit = 0x02;

const char* fault_name(unsigned vector) {
  constexpr std::array<const char*, 14> kNames{"divide error",
                                               "single step",
                                               "non-maskable interrupt",
                                               "breakpoint",
                                               "overflow",
                                               "bound range exceeded",
                                               "invalid opcode",
                                               "no coprocessor",
                                               "double fault",
                                               "coprocessor segment overrun",
                                               "invalid task state segment",
                                               "segment not present",
                                               "stack fault",
                                               "general protection fault"};
  return vector < kNames.size() ? kNames[vector] : "coprocessor error";
}

const char* why_refused(const SegmentState& segment, std::uint16_t offset) {
  const bool code = (segment.access & kCodeBit) != 0;
  const bool expands_down = !code && (segment.access & kExpandDownBit) != 0;
  const bool read_write = (segment.access & kReadWriteBit) != 0;
  if (expands_down && offset <= segment.limit) return "is below the expand-down segment's";
  if (!expands_down && offset > segment.limit) return "is past the";
  if (offset == (expands_down ? 0xFFFF : segment.limit)) return "starts a word that crosses the";
  if (code)
    return read_write ? "is in a code segment, which cannot be written, with"
                      : "is in an execute-only segment with";
  return read_write ? "starts an operand that crosses the" : "is in a read-only segment with";
}

}  // namespace

Probe::Interest FaultWatch::interest() const {
  return {event::kAccessRefused | event::kFault | event::kEntered | event::kGate};
}

void FaultWatch::on_events(Machine& machine, std::uint16_t events) {
  const Core& core = machine.core();
  if ((events & event::kAccessRefused) != 0) refused_ = RefusedAccess{core.segment(), core.offset()};
  if ((events & event::kGate) != 0 && fault_ && fault_->delivered) fault_.reset();
  if ((events & event::kFault) != 0) {
    const auto access = std::exchange(refused_, std::nullopt);
    // A fault in the delivery of another only hides the cause.
    if (!fault_ || fault_->delivered) {
      fault_ = Fault{machine.clock(), core.vector(), core.error_code(), core.ip(), core.state(), {},
                     access,          false};
      machine.read_memory(fault_->state.segments[kCs].base + fault_->ip, fault_->code.data(),
                          fault_->code.size());
    }
  }
  if ((events & event::kEntered) != 0 && fault_) fault_->delivered = true;
}

std::string FaultWatch::describe(const PlaceOf& place_of) const {
  if (!fault_) return "stopped by a trap: INT 3, INTO or a single step";
  const std::uint16_t cs = fault_->state.segments[kCs].selector;
  return fmt::format("{} (vector {}) at clock {}{}\n  instruction {:04x}:{:04x}{}: {}",
                     fault_name(fault_->vector), fault_->vector, fault_->clock, cause(), cs, fault_->ip,
                     place_of(cs, fault_->ip, fault_->state.cpl),
                     disassemble(fault_->code.data(), fault_->code.size(), fault_->ip).text);
}

std::string FaultWatch::cause() const {
  // The error code says more of a refused access to a descriptor table.
  if (fault_->access && fault_->access->segment <= kDs) {
    const SegmentState& segment = fault_->state.segments[fault_->access->segment];
    const std::string address = fmt::format("\n  selector {:#06x} in {}, offset {:#06x}", segment.selector,
                                            segment_name(fault_->access->segment), fault_->access->offset);
    if ((segment.access & kPresentBit) == 0) return address + ": the register holds no segment";
    return fmt::format("{} {} limit {:#06x}", address, why_refused(segment, fault_->access->offset),
                       segment.limit);
  }
  const std::uint16_t code = fault_->error_code;
  if (fault_->vector < 10 || fault_->vector > 13 || code == 0) return "";
  if ((code & 2U) != 0) return fmt::format("\n  the gate of interrupt {:#04x} was refused", code >> 3U);
  return fmt::format("\n  error code {:#06x}: the selector of {} slot {} was refused", code,
                     (code & 4U) != 0 ? "LDT" : "GDT", code >> 3U);
}

}  // namespace seg286
