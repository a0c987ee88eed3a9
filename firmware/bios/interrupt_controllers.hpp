// SPDX-License-Identifier: MIT
// The two 8259As.
#pragma once

#include "firmware/bios/base.hpp"

namespace seg286::bios::pic {

inline constexpr uint16_t kMaster = 0x20, kMasterMask = 0x21, kSlave = 0xA0, kSlaveMask = 0xA1;
inline constexpr uint8_t kMasterVectors = 0x08, kSlaveVectors = 0x70;
inline constexpr uint8_t kEndOfInterrupt = 0x20;

enum Line : uint8_t {
  kTimer = 0,
  kKeyboard = 1,
  kCascade = 2,
  kFloppy = 6,
  kClock = 8,
  kRedirected = 9,
  kCoprocessor = 13,
  kDisk = 14
};

// Leaves every line masked.
void initialize(uint8_t master_vectors, uint8_t slave_vectors);
void unmask(Line line);
// Call with interrupts off.
bool timer_can_interrupt();

[[gnu::always_inline]] inline void end_master_interrupt() { out8(kMaster, kEndOfInterrupt); }
[[gnu::always_inline]] inline void end_slave_interrupt() {
  out8(kSlave, kEndOfInterrupt);
  end_master_interrupt();
}

}  // namespace seg286::bios::pic
