// SPDX-License-Identifier: MIT
// The timer's registers, shared by its driver and its model. All are words.
#pragma once

#include <stdint.h>

namespace seg286::timer_ports {

inline constexpr uint16_t kTicksPerSecond = 50;
inline constexpr uint8_t kVector = 0x20;

// Read: the ticks since reset.
inline constexpr uint16_t kCountLow = 0x310;
inline constexpr uint16_t kCountHigh = 0x312;
// Write: the low word of a tick at most kFurthestDeadline ahead. INTR is high from that tick on.
inline constexpr uint16_t kSetDeadline = 0x314;
// Write: anything. INTR falls, and stays low.
inline constexpr uint16_t kClearDeadline = 0x316;

inline constexpr uint16_t kPortCount = 8;
inline constexpr uint16_t kFurthestDeadline = 0x7FFF;

}  // namespace seg286::timer_ports
