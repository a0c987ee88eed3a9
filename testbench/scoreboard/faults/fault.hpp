// SPDX-License-Identifier: MIT
// The seeded faults. CMakeLists.txt plants all of them in one copy of the kernel and one of the core, each
// behind seeded(), so that a test can pick one at run time. The product's own sources know nothing of them.
#pragma once

#include <stdint.h>

#ifdef __SEG286__
#include <seg286/machine.hpp>
#endif

namespace seg286::test {

enum Fault : uint8_t {
  kNoFault,
  // In the kernel
  kLimitOffByOne,
  kMoveLosesByte,
  kNewBytesNotZeroed,
  kMissedLdtReload,
  kGrowsIntoNeighbour,
  kMoveKeepsDescriptor,
  kReadOnlyIsWritable,
  kNoCompaction,
  kAnswersNewEnd,
  kFreedPagesLeak,
  kForkLosesPage,
  kGrowthWipesLdt,
  kFrameLosesRegister,
  kHandlerEndLosesCarry,
  kPreemptionLosesRegister,
  kStrayWrite,
  // In the core
  kAllowsOnePastLimit,
  kRefusesLastWord,
  kLldtKeepsCache,
  kCacheLosesLimitBit,
  kIgnoresReadOnly,
  kAddressLosesCarry,
};

// The kernel reads the fault's number there.
inline constexpr uint16_t kFaultPort = 0xE0;

#ifdef __SEG286__
inline bool seeded(Fault fault) { return in8(kFaultPort) == fault; }
#else
inline Fault present_fault = kNoFault;
inline bool seeded(Fault fault) { return present_fault == fault; }
#endif

}  // namespace seg286::test
