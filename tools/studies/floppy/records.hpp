// SPDX-License-Identifier: MIT
// The records in the lab: the block of assembly (lab/frame.asm) that holds the floppy's experiments. The host
// runs each on the model and writes the predictions into it. The floppy's program runs each on its machine.
#pragma once

#include <stdint.h>

namespace seg286::study::lab {

inline constexpr uint16_t kOffsetOnDisk = 0x2000;  // After the program.
inline constexpr uint16_t kMostBytes = 0x4000;
inline constexpr uint16_t kSegment = 0x3000;  // Where a fresh copy runs, by a far call of its offset 0.

inline constexpr uint16_t kMostGroups = 7;
inline constexpr uint16_t kWaitStates = 4;  // Predictions are for 0 to 3.

inline constexpr uint16_t kNoFault = 17, kShutdown = 0xFFFF;  // In place of a vector.
inline constexpr uint16_t kNoErrorCode = 0xFFFF;

struct Outcome {
  uint16_t vector, error_code;
  uint16_t has_value, value;
};

struct Header {
  uint8_t jump[4];
  uint16_t first, size;
  // What to run. Each group of trials adds up its time in the 8254.
  uint16_t chosen, groups, trials;
  Outcome outcome;
  uint16_t ticks[kMostGroups];
};

// The first three come once each, first and in this order.
enum Kind : uint8_t { kBaseline, kClockGauge, kWaitGauge, kTiming, kPoint };

// Its name follows, and ends with a zero.
struct Experiment {
  uint16_t next;  // 0 after the last.
  uint16_t start, finish, after;
  Kind kind;
  uint8_t protected_mode;
  uint16_t clocks[kWaitStates];  // Less the baseline's.
  Outcome outcome;
};

}  // namespace seg286::study::lab
