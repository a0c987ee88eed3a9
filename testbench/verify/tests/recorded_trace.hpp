// SPDX-License-Identifier: MIT
// Makes small traces, so that the verifier's tests need no outside data.
#pragma once

#include <map>

#include "testbench/verify/trace_writer.hpp"

namespace seg286::verify {

inline constexpr std::uint32_t kCodeAddress = 0x10100;
inline constexpr std::uint32_t kDataAddress = 0x20010;
inline constexpr std::uint32_t kHandlerAddress = 0x40000;

// What our core does with `code` and a HLT at kCodeAddress, as if the rig had captured it. AX is 1234h, CX is
// 0, DS:BX is kDataAddress and holds 5678h, and vector 0 leads to kHandlerAddress.
Trace record_trace(std::vector<std::uint8_t> code, std::uint16_t sp = 0x0200,
                   const std::map<std::size_t, std::uint16_t>& other_registers = {});

// The Ts of the first or the last cycle with this status.
std::size_t first_cycle(const Trace& trace, BusStatus status);
std::size_t last_cycle(const Trace& trace, BusStatus status);

}  // namespace seg286::verify
