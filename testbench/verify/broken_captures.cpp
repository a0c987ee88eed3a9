// SPDX-License-Identifier: MIT
#include "testbench/verify/broken_captures.hpp"

#include <fmt/core.h>

#include <utility>

namespace seg286::verify {
namespace {

// The chip halts at address 2 and shuts down at 0. The rig has read the lines while they were still falling.
std::string mend_halt_address(Trace& trace) {
  constexpr uint32_t kHaltAddress = 2;
  Clock& last = trace.clocks.back();
  if (last.status != BusStatus::kHalt || last.address <= kHaltAddress) return "";
  return fmt::format("shows its halt cycle at {:06X}h; the chip halts at address 2",
                     std::exchange(last.address, kHaltAddress));
}

// The rig sets the registers with LOADALL, which has then taken the word before CS's twice.
std::string mend_pushed_cs(Trace& trace) {
  const uint16_t cs = trace.initial[reg::kCs];
  const uint16_t ss = trace.initial[reg::kSs];
  if (!trace.exception || cs == ss) return "";
  unsigned bytes_of_ss = 0;
  for (const unsigned half : {0, 1}) {
    const uint32_t address = ss * 16U + static_cast<uint16_t>(trace.final[reg::kSp] + 2 + half);
    const unsigned shift = address % 2 * 8;
    const auto wrong = static_cast<uint8_t>(ss >> 8 * half);
    const auto right = static_cast<uint8_t>(cs >> 8 * half);
    for (size_t i = 0; i + 1 < trace.clocks.size(); ++i) {
      const Clock& start = trace.clocks[i];
      uint16_t& data = trace.clocks[i + 1].data;
      if (start.tstate != TState::kTs || start.status != BusStatus::kMemoryWrite ||
          start.address / 2 != address / 2 || (start.lanes() >> shift & 1U) == 0 ||
          static_cast<uint8_t>(data >> shift) != wrong) {
        continue;
      }
      data ^= (wrong ^ right) << shift;
      ++bytes_of_ss;
    }
    trace.changed_memory.push_back({address, right});
  }
  if (bytes_of_ss != 2) return "";
  return fmt::format(
      "pushes {:04X}h for CS = {:04X}h; that is SS, which the rig's LOADALL reads just before CS", ss, cs);
}

// An OUT whose write comes a clock early, to a port with few lines high, is sampled before its data is there.
std::string mend_port_data(Trace& trace) {
  const uint8_t opcode = trace.bytes.empty() ? 0 : trace.bytes[0];
  if (opcode != 0xE7 && opcode != 0xEF) return "";
  const uint16_t ax = trace.initial[reg::kAx];
  for (size_t i = 0; i + 1 < trace.clocks.size(); ++i) {
    const Clock& start = trace.clocks[i];
    uint16_t& data = trace.clocks[i + 1].data;
    if (start.tstate == TState::kTs && start.status == BusStatus::kIoWrite && start.lanes() == 0xFFFF &&
        data != ax) {
      return fmt::format("shows {:04X}h on the data lines for AX = {:04X}h", std::exchange(data, ax), ax);
    }
  }
  return "";
}

}  // namespace

std::string evidence_of_broken_capture(const Trace& trace, const Verdict& verdict,
                                       const std::function<bool(const Trace& mended)>& matches) {
  if (verdict.short_at_low_addresses) {
    return fmt::format("{} lacks several idle clocks, where the address lines fall all but together",
                       trace.name);
  }
  for (const auto mend : {mend_halt_address, mend_pushed_cs, mend_port_data}) {
    Trace mended = trace;
    const std::string evidence = mend(mended);
    if (!evidence.empty() && matches(mended)) return trace.name + " " + evidence;
  }
  return "";
}

}  // namespace seg286::verify
