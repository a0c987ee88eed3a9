// SPDX-License-Identifier: MIT
// The four figures for one test. docs/integrate/verify.md defines them.
#pragma once

#include "testbench/verify/replay.hpp"
#include "testbench/verify/trace.hpp"

namespace seg286::verify {

// The address lines idle high, and the rig's losses of a clock gather where nearly all of them fall at once.
inline constexpr unsigned kLowAddressLines = 2;

struct Verdict {
  bool state = false;
  bool all_flags = false;
  bool bus = false;
  bool cycle = false;
  // `bus` holds, and the capture is what our clocks would be with exactly one Ti taken out.
  bool one_idle_short = false;
  // `bus` holds, and several gaps between cycles are one Ti shorter in the capture. All of them, or all but
  // one, come before a cycle with at most kLowAddressLines address lines high.
  bool short_at_low_addresses = false;
};

// A register, or else a byte of memory, that ended with the wrong value.
struct StateDifference {
  std::string register_name;
  std::uint32_t address = 0;
  std::optional<std::uint32_t> expected;  // Empty for a byte that the chip never touched.
  std::uint32_t ours = 0;
};

class Comparison {
 public:
  // `defined_flags` masks FLAGS and the copy of it that an exception pushes, in memory and on the bus.
  Comparison(const Trace& trace, const Replay& ours, std::uint16_t defined_flags)
      : trace_(trace), ours_(ours), defined_flags_(defined_flags) {}

  Verdict verdict() const;
  std::vector<StateDifference> state_differences() const;
  // The first clock whose T-state, or whose part of a bus cycle, differs.
  std::optional<std::size_t> first_differing_clock() const;

 private:
  std::uint8_t defined_bits(std::uint32_t address) const;
  bool same_start(std::size_t silicon, std::size_t ours) const;
  bool same_data(std::size_t silicon, std::size_t ours) const;
  bool same_bus_cycles() const;
  bool is_one_idle_short(std::size_t first_difference) const;
  bool is_short_at_low_addresses() const;
  void add_system_differences(std::vector<StateDifference>& differences) const;

  const Trace& trace_;
  const Replay& ours_;
  std::uint16_t defined_flags_;
};

}  // namespace seg286::verify
