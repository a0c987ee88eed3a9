// SPDX-License-Identifier: MIT
// Points that the reading of the chip's microcode does not decide. The oracle notes each that it passes, so
// that a test can say what it rests on. A note never changes what the oracle does.
#pragma once

#include <bitset>

namespace seg286::protection {

enum class Doubt {
  // Intel's manual decides these.
  kDoubleFault,
  kIopl,
  kSingleStep,

  // We assume the resulting state.
  kOldTaskShort,
  kShortTaskDoubleFault,
  kParameterBeyondStack,
  kEnterAtLimit,
  kPopaCut,
  kNearCallBeyondLimit,

  // We assume only the clocks.
  kExceptionClocks,
  kEnterClocks,
  kNoDescriptorClocks,

  kCount,
};

using Doubts = std::bitset<static_cast<std::size_t>(Doubt::kCount)>;

}  // namespace seg286::protection
