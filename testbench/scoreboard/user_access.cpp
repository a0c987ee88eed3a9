// SPDX-License-Identifier: MIT
#include "testbench/scoreboard/user_access.hpp"

#include <algorithm>

#include "sc_models/cpu/names.hpp"
#include "testbench/scoreboard/shadow_memory.hpp"
#include "testbench/scoreboard/violation.hpp"

namespace seg286::scoreboard {

void UserAccess::begin(const Process& process, const CpuState& state) {
  process_ = &process;
  windows_ = {};
  for (const Segment segment : {kEs, kCs, kSs, kDs}) on_load(segment, state.segments[segment]);
}

UserAccess::Window UserAccess::window_on(Selector selector) const {
  const Extent extent = process_->layout.at(selector);
  if (extent.empty()) return {};
  const Contents& contents = process_->contents.at(selector);
  return {selector, process_->bases.at(selector), extent, contents ? contents->data() : nullptr};
}

void UserAccess::on_load(Segment segment, const SegmentState& cache) {
  windows_.at(kRegisters + segment) = windows_.at(segment);
  windows_.at(segment) = {};
  if ((cache.access & Descriptor::kPresent) == 0) return;
  windows_.at(segment) = window_on(cache.selector | 3U);
  if (windows_.at(segment).extent.empty()) {
    fail("ring 3 loaded {} with selector {:04X}, which is no segment of the program", segment_name(segment),
         cache.selector);
  }
}

bool UserAccess::serve(const Window& window, const BusCycle& cycle) {
  const bool fetch = cycle.status == BusStatus::kFetch;
  const bool write = cycle.is_write();
  // A fetch is always of a word, even at the last byte of a segment.
  const Size bytes = fetch ? 1 : cycle.size();
  const Size offset = cycle.address - window.base;
  if (offset < 0 || offset + bytes > window.extent.size) return false;
  if ((fetch && !window.extent.code()) || (write && !window.extent.writable())) return false;
  for (Size index = 0; index < bytes && window.bytes != nullptr; ++index) {
    const auto value = static_cast<std::uint8_t>(cycle.value() >> (8 * index));
    std::uint8_t& expected = window.bytes[offset + index];
    if (write) expected = value;
    if (value == expected) continue;
    fail("ring 3 read {:02X} at {:04X}:{:04X}, expected {:02X}", value, window.selector, offset + index,
         expected);
  }
  return true;
}

bool UserAccess::serve_unloaded(const BusCycle& cycle) const {
  const auto serves = [&](Selector selector) { return serve(window_on(selector), cycle); };
  if (cycle.status != BusStatus::kFetch) {
    return std::any_of(operand_segments_.begin(), operand_segments_.end(), serves);
  }
  // A far transfer fetches at its target before it loads CS.
  for (Selector text = kFirstText; text < process_->layout.near; text += kSelectorStep) {
    if (serves(text)) return true;
  }
  return false;
}

void UserAccess::on_cycle(const BusCycle& cycle) {
  constexpr std::uint32_t kCoprocessorPort = 0xF8, kCoprocessorPorts = 8;
  if (cycle.is_io()) {
    if (cycle.address - kCoprocessorPort >= kCoprocessorPorts)
      fail("ring 3 reached port {:04X}", cycle.address);
    if (cycle.address != kCoprocessorPort) return;
    for (std::size_t index = 0; index < kRegisters; ++index)
      operand_segments_[index] = windows_[index].selector;
    return;
  }
  for (const Window& window : windows_) {
    if (serve(window, cycle)) return;
  }
  if (serve_unloaded(cycle)) return;
  const bool fetch = cycle.status == BusStatus::kFetch;
  const bool write = cycle.is_write();
  fail("a ring-3 {} at {:06X} lies outside the segments that the program {}",
       fetch   ? "fetch"
       : write ? "write"
               : "read",
       cycle.address, write ? "may write" : "has loaded");
}

bool UserAccess::follows_int5(std::uint16_t ip) const {
  const Window& text = windows_[kCs];
  return ip >= 2 && ip <= text.extent.size && text.bytes[ip - 2] == 0xCD && text.bytes[ip - 1] == 0x05;
}

// The port gives neither the size nor the direction, so a word that could be written must not be refused.
void UserAccess::on_refusal(Segment segment, std::uint16_t offset) const {
  if (segment >= kRegisters) return;
  const Window& window = windows_.at(segment);
  if (window.extent.writable() && offset + 2 <= window.extent.size) {
    fail("the core refused an access at {}:{:04X}, inside segment {:04X} with limit {:04X}",
         segment_name(segment), offset, window.selector, window.extent.size - 1);
  }
}

}  // namespace seg286::scoreboard
