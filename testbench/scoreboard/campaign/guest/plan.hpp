// SPDX-License-Identifier: MIT
// What the host writes into the random program's data before each run.
#pragma once

#include <stdint.h>

namespace seg286::campaign {

enum class Mode : uint16_t {
  kMemoryCalls,  // Mostly sensible memory calls, with reads and writes in between.
  kSystemCalls,  // Children make any call with any arguments.
  kBytes,        // Children jump into a segment of random bytes.
};

inline constexpr uint16_t kRandomCodeBytes = 4096;

struct Plan {
  uint32_t seed;
  Mode mode;
  uint16_t steps;  // Memory calls of the first process, or children in the other modes.
  uint16_t large_data;
  uint16_t scale;        // Most sizes are below this.
  uint16_t forks;        // kMemoryCalls: the most children, which make calls of their own.
  uint16_t hoards;       // Keeps opening segments, so that the LDT grows.
  uint16_t pipes;        // Opens pipes too.
  uint16_t alarms;       // Catches an alarm each second, with a handler that makes memory calls.
  uint16_t random_code;  // kBytes: the selector.
};

}  // namespace seg286::campaign
