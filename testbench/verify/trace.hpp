// SPDX-License-Identifier: MIT
// One test in the manner of SingleStepTests: an instruction, the state before and after it, and each clock of
// the bus. A real-mode test ends with the halt cycle of a HLT. HLT is privileged, so in protected mode an
// INT 3 follows, and the test ends where that begins to read its gate.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "sc_models/cpu/cpu_state.hpp"

namespace seg286::verify {

// The registers in the order of the MOO format.
namespace reg {
enum : std::uint8_t { kAx, kBx, kCx, kDx, kCs, kSs, kDs, kEs, kSp, kBp, kSi, kDi, kIp, kFlags, kCount };
inline constexpr std::array<const char*, kCount> kNames = {"AX", "BX", "CX", "DX", "CS", "SS", "DS",
                                                           "ES", "SP", "BP", "SI", "DI", "IP", "FLAGS"};
inline constexpr std::array<const char*, kCount> kKeys = {"ax", "bx", "cx", "dx", "cs", "ss", "ds",
                                                          "es", "sp", "bp", "si", "di", "ip", "flags"};
}  // namespace reg
using Registers = std::array<std::uint16_t, reg::kCount>;

inline constexpr std::array<const char*, 3> kTStateNames = {"Ti", "Ts", "Tc"};

inline constexpr std::uint8_t kHltOpcode = 0xF4;
inline constexpr std::uint8_t kInt3Opcode = 0xCC;

constexpr const char* name_of(BusStatus status) {
  switch (status) {
    case BusStatus::kInterruptAck:
      return "INTA";
    case BusStatus::kHalt:
      return "HALT";
    case BusStatus::kMemoryRead:
      return "MEMR";
    case BusStatus::kMemoryWrite:
      return "MEMW";
    case BusStatus::kIoRead:
      return "IOR";
    case BusStatus::kIoWrite:
      return "IOW";
    case BusStatus::kFetch:
      return "CODE";
  }
  return "PASV";
}

struct MemoryByte {
  std::uint32_t address = 0;
  std::uint8_t value = 0;
};

// Status, address, BHE and LOCK count only in Ts, and data only in the Tc that follows.
struct Clock {
  TState tstate = TState::kTi;
  BusStatus status{};
  bool bhe = false;   // The pin is low.
  bool lock = false;  // The pin is low.
  std::uint32_t address = 0;
  std::uint16_t data = 0;

  bool is_write() const { return status == BusStatus::kMemoryWrite || status == BusStatus::kIoWrite; }
  // The data lines that this cycle uses.
  std::uint16_t lanes() const { return (address % 2 == 0 ? 0x00FF : 0) | (bhe ? 0xFF00 : 0); }
};

// What protected mode adds to the registers. The selectors of ES, CS, SS and DS are among those.
struct SystemState {
  std::uint16_t msw = 0xFFF0;
  std::uint16_t ldtr = 0;
  std::uint16_t tr = 0;
  struct Cache {
    std::uint32_t base = 0;
    std::uint16_t limit = 0;
    std::uint8_t access = 0;  // 0 for GDTR and IDTR.

    bool operator==(const Cache& other) const {
      return base == other.base && limit == other.limit && access == other.access;
    }
  };
  std::array<Cache, 8> caches{};  // By Segment.
};
inline constexpr std::array<const char*, 8> kCacheNames = {"es",   "cs", "ss",   "ds",
                                                           "ldtr", "tr", "gdtr", "idtr"};

struct SystemWord {
  const char* name;
  std::uint16_t SystemState::* member;
};
inline constexpr std::array<SystemWord, 3> kSystemWords = {
    {{"msw", &SystemState::msw}, {"ldtr", &SystemState::ldtr}, {"tr", &SystemState::tr}}};

// Of a test that a model made: what its final state and its clocks rest on.
struct Provenance {
  static constexpr const char* kAssumption = "assumption";

  std::string generator;
  std::string state_evidence;
  std::string cycle_evidence;
  std::vector<std::string> assumptions;
};

struct Trace {
  std::uint32_t index = 0;
  std::string name;  // Printable ASCII.
  std::string hash;  // Lower-case hexadecimal; empty if the file has none.
  std::vector<std::uint8_t> bytes;
  Registers initial{};
  Registers final{};  // All of them, changed or not.
  std::vector<MemoryByte> initial_memory;
  std::vector<MemoryByte> changed_memory;
  std::vector<Clock> clocks;
  std::optional<std::uint8_t> exception;  // The vector that the chip took, if any.
  std::uint32_t flag_address = 0;         // Where that left FLAGS.
  std::optional<std::uint16_t> error_code;

  bool protected_mode = false;  // Only then are the next two in use.
  SystemState initial_system;
  SystemState final_system;
  std::optional<Provenance> provenance;  // Empty for a capture of silicon.

  // The registers are then beyond reach, and are not compared.
  bool ends_in_shutdown() const { return protected_mode && clocks.back().status == BusStatus::kHalt; }
};

}  // namespace seg286::verify
