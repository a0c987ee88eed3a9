// SPDX-License-Identifier: MIT
// The words in which programs and the memory calls speak: errors, commands, far addresses and answers.
// Like the rest of this folder it is built both for the 286, where int has 16 bits, and for the host.
#pragma once

#include <stdint.h>

namespace seg286::sys {

// Xenix 286 errno values.
enum class Error : uint16_t {
  kNone = 0,
  kNotPermitted = 1,
  kNoEntry = 2,
  kNoProcess = 3,
  kInterrupted = 4,
  kIo = 5,
  kNoDevice = 6,
  kArgumentsTooLong = 7,
  kNotExecutable = 8,
  kBadFile = 9,
  kNoChild = 10,
  kAgain = 11,
  kNoMemory = 12,
  kAccess = 13,
  kFault = 14,
  kBusy = 16,
  kExists = 17,
  kOtherDevice = 18,
  kNotDirectory = 20,
  kIsDirectory = 21,
  kInvalid = 22,
  kFileTableFull = 23,
  kTooManyFiles = 24,
  kNotTerminal = 25,
  kFileTooLarge = 27,
  kNoSpace = 28,
  kNotSeekable = 29,
  kBrokenPipe = 32,
  kDeadlock = 36,
  kNotName = 37,
  kNotAvailable = 38,
  kIsName = 39,
  // These two never reach a program.
  kNoAnswer = 0xFFFE,  // The caller is gone, or starts afresh.
  kMustWait = 0xFFFF,  // The process sleeps, and the call is made again.
};

constexpr bool failed(Error error) { return error != Error::kNone; }

// brkctl commands.
inline constexpr uint16_t kArgSeg = 1;
inline constexpr uint16_t kNewSeg = 2;
inline constexpr uint16_t kImpSeg = 3;
inline constexpr uint16_t kFreeSeg = 4;
inline constexpr uint16_t kHuge = 0x40;

// Flags of sdget and sdenter.
inline constexpr uint16_t kSharedWrite = 1;
inline constexpr uint16_t kSharedCreate = 2;
inline constexpr uint16_t kSharedUnlock = 4;
inline constexpr uint16_t kSharedNoWait = 8;

inline constexpr uint32_t kFullSegment = 0x10000;
inline constexpr uint16_t kPageBytes = 512;

// Sizes stay far below 32 MiB, so a page count fits a word.
constexpr uint16_t pages_for(uint32_t bytes) {
  return static_cast<uint16_t>((bytes + kPageBytes - 1) / kPageBytes);
}
constexpr uint32_t bytes_in(uint16_t pages) { return uint32_t{pages} * kPageBytes; }

// A program's selectors name slots of its LDT, at privilege level 3. The slots below the first text
// segment belong to the system and stay empty.
inline constexpr uint16_t kFirstSlot = 7;
constexpr uint16_t selector_of(uint16_t slot) { return static_cast<uint16_t>(slot << 3U | 7U); }
// Slot 0, which no program has, for any other selector.
constexpr uint16_t slot_of(uint16_t selector) { return (selector & 7U) == 7U ? selector >> 3U : 0; }

struct Address {
  uint16_t offset;
  uint16_t selector;
};

// What a call that succeeds leaves in AX, and in BX and DX. A call sets only the words that it has.
struct Reply {
  uint16_t first;
  uint16_t second;

  void set_address(uint16_t slot, uint16_t offset) {
    first = offset;
    second = selector_of(slot);
  }
  void set_long(uint32_t value) {
    first = static_cast<uint16_t>(value);
    second = static_cast<uint16_t>(value >> 16U);
  }
};

}  // namespace seg286::sys
