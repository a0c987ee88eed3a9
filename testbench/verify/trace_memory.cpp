// SPDX-License-Identifier: MIT
#include "testbench/verify/trace_memory.hpp"

#include <algorithm>

namespace seg286::verify {
namespace {

bool lies_below(const TraceMemory::Cell& cell, uint32_t address) { return cell.address < address; }

// The byte that the cycle starting at clocks[ts] moved to or from `address`, if it moved one.
std::optional<uint8_t> byte_on_bus(const std::vector<Clock>& clocks, size_t ts, uint32_t address) {
  const Clock& start = clocks[ts];
  const bool is_memory = start.status == BusStatus::kFetch || start.status == BusStatus::kMemoryRead ||
                         start.status == BusStatus::kMemoryWrite;
  const unsigned shift = address % 2 * 8;
  if (start.tstate != TState::kTs || !is_memory || start.address / 2 != address / 2 ||
      (start.lanes() >> shift & 1U) == 0) {
    return std::nullopt;
  }
  return static_cast<uint8_t>(clocks[ts + 1].data >> shift);
}

}  // namespace

void TraceMemory::load(const Trace& trace) {
  const auto as_cell = [](const MemoryByte& byte) { return Cell{byte.address, byte.value, byte.value}; };
  cells_.clear();
  for (const auto& byte : trace.initial_memory) cells_.push_back(as_cell(byte));
  for (const auto& byte : trace.changed_memory) {
    // A byte that only the final state lists starts wrong, so that it has to be written.
    cells_.push_back({byte.address, static_cast<uint8_t>(~byte.value), byte.value});
  }
  std::stable_sort(cells_.begin(), cells_.end(),
                   [](const Cell& a, const Cell& b) { return lies_below(a, b.address); });

  // Of the entries for one address, the first has its initial value and the last its final one.
  size_t kept = 0;
  for (const Cell& entry : cells_) {
    if (kept > 0 && cells_[kept - 1].address == entry.address) {
      cells_[kept - 1].expected = entry.expected;
    } else {
      cells_[kept++] = entry;
    }
  }
  cells_.resize(kept);
  injected_hlt_.reset();
  if (!trace.protected_mode) find_injected_hlt(trace);
}

void TraceMemory::find_injected_hlt(const Trace& trace) {
  const uint32_t address = trace.final[reg::kCs] * 16U + static_cast<uint16_t>(trace.final[reg::kIp] - 1);
  std::optional<uint8_t> first_read;
  bool written = false;
  for (size_t i = 0; i + 1 < trace.clocks.size(); ++i) {
    const auto byte = byte_on_bus(trace.clocks, i, address);
    if (!byte) continue;
    written = written || trace.clocks[i].is_write();
    if (!written && !first_read) first_read = byte;
    if (trace.clocks[i].status == BusStatus::kFetch && byte == kHltOpcode) injected_hlt_ = address;
  }
  if (!injected_hlt_ || !first_read || read(address) != kHltOpcode) return;
  Cell& target = cell(address);
  target.value = *first_read;
  if (!written && target.expected.value_or(kHltOpcode) == kHltOpcode) target.expected = first_read;
}

// Bytes that the test does not list read as HLT, which stops a core that has gone astray.
uint8_t TraceMemory::read(uint32_t address) const {
  const auto found = std::lower_bound(cells_.begin(), cells_.end(), address, lies_below);
  return found != cells_.end() && found->address == address ? found->value : kHltOpcode;
}

uint8_t TraceMemory::fetch(uint32_t address, bool after_jump) const {
  return after_jump && injected_hlt_ == address ? kHltOpcode : read(address);
}

TraceMemory::Cell& TraceMemory::cell(uint32_t address) {
  const auto found = std::lower_bound(cells_.begin(), cells_.end(), address, lies_below);
  return found != cells_.end() && found->address == address ? *found
                                                            : *cells_.insert(found, {address, 0, {}});
}

}  // namespace seg286::verify
