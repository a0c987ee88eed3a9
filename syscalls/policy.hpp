// SPDX-License-Identifier: MIT
// The personalities: every point on which they differ, and nothing else.
#pragma once

#include "syscalls/settings.hpp"

namespace seg286::sys {

enum class Trait : uint16_t {
  // Where the SCO 2.3.2 kernel departs from its manual pages.
  kTakesFullIncrement = 1U << 0U,   // An increment of exactly 64 KiB is accepted.
  kKeepsEmptyLast = 1U << 1U,       // BR_IMPSEG never releases an empty last segment.
  kNamesFreedSegment = 1U << 2U,    // BR_IMPSEG that empties a segment exactly answers with that segment.
  kSkipsShared = 1U << 3U,          // A negative BR_IMPSEG passes over far shared data.
  kBreaksBelowFloor = 1U << 4U,     // brk goes one byte below the original break.
  kFreesLoadedSegments = 1U << 5U,  // The original break lies in the near segment, whatever else was loaded.
  // The heirs of BSD.
  kOverflowIsNoMemory = 1U << 6U,  // A full near segment gives ENOMEM, not EINVAL.
  kRoundsBreak = 1U << 7U,         // brk rounds the near break up to the page size.
  kHasResourceLimits = 1U << 8U,   // getrlimit, setrlimit and the maximum segment sizes.
  kMapsPhysical = 1U << 9U,        // mmap and munmap.
  kScattersChunks = 1U << 10U,     // Growth past the current block starts a new block further on.
};

template <class... Traits>
constexpr uint16_t traits(Traits... each) {
  return (0U | ... | static_cast<uint16_t>(each));
}

// In the order of Personality.
inline constexpr uint16_t kPolicies[kPersonalities] = {
    traits(),
    traits(Trait::kTakesFullIncrement, Trait::kKeepsEmptyLast, Trait::kNamesFreedSegment, Trait::kSkipsShared,
           Trait::kBreaksBelowFloor, Trait::kFreesLoadedSegments),
    traits(Trait::kOverflowIsNoMemory, Trait::kRoundsBreak, Trait::kHasResourceLimits),
    traits(Trait::kOverflowIsNoMemory, Trait::kMapsPhysical),
    traits(Trait::kOverflowIsNoMemory, Trait::kMapsPhysical, Trait::kScattersChunks),
};

inline bool has(Trait trait) {
  return (kPolicies[static_cast<uint16_t>(settings.personality)] & traits(trait)) != 0;
}

}  // namespace seg286::sys
