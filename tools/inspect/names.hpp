// SPDX-License-Identifier: MIT
// The words for bus cycles and faults in traces and reports. Those of the traces are part of their format.
#pragma once

#include <array>

#include "sc_models/cpu/bus_cycle.hpp"

namespace seg286::inspect {

inline const char* cycle_name(const BusCycle& cycle) {
  switch (cycle.status) {
    case BusStatus::kFetch:
      return "fetch";
    case BusStatus::kMemoryRead:
      return "read";
    case BusStatus::kMemoryWrite:
      return "write";
    case BusStatus::kIoRead:
      return "in";
    case BusStatus::kIoWrite:
      return "out";
    case BusStatus::kInterruptAck:
      return "inta";
    case BusStatus::kHalt:
      break;
  }
  return cycle.is_halt() ? "halt" : "shutdown";
}

// Intel's mnemonic.
inline const char* fault_mnemonic(unsigned vector) {
  constexpr std::array<const char*, 14> kMnemonics{"#DE", "#DB", "NMI", "#BP", "#OF", "#BR", "#UD",
                                                   "#NM", "#DF", "#MP", "#TS", "#NP", "#SS", "#GP"};
  return vector < kMnemonics.size() ? kMnemonics[vector] : "#MF";
}

inline constexpr std::array<const char*, 8> kRegisterNames{"ax", "cx", "dx", "bx", "sp", "bp", "si", "di"};

}  // namespace seg286::inspect
