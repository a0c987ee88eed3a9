// SPDX-License-Identifier: MIT
// Besides descriptors, the other structures of protected mode: the TSS, the flags and the exception vectors.
// The oracle reads them and the tests build them; the core has its own definitions.
#pragma once

#include "sc_models/cpu/descriptor.hpp"

namespace seg286::protection {

// Offsets in a task state segment. Registers and selectors follow the order of the instruction encoding.
namespace tss {
inline constexpr Word kLink = 0x00;
inline constexpr Word kIp = 0x0E;
inline constexpr Word kFlags = 0x10;
inline constexpr Word kLdtSelector = 0x2A;
inline constexpr Word kLimit = 0x2B;
constexpr Word stack_pointer(unsigned level) { return 2 + 4 * level; }
constexpr Word stack_selector(unsigned level) { return 4 + 4 * level; }
constexpr Word reg(unsigned number) { return 0x12 + 2 * number; }
constexpr Word selector(unsigned segment) { return 0x22 + 2 * segment; }
}  // namespace tss

namespace flag {
inline constexpr Word kAlwaysSet = 0x0002;
inline constexpr Word kZero = 0x0040;
inline constexpr Word kTrap = 0x0100;
inline constexpr Word kInterrupt = 0x0200;
inline constexpr Word kDirection = 0x0400;
inline constexpr Word kOverflow = 0x0800;
inline constexpr Word kIopl = 0x3000;
inline constexpr Word kNested = 0x4000;
inline constexpr Word kDefined = 0x7FD5;
constexpr Word iopl(unsigned level) { return level << 12U; }
}  // namespace flag

namespace msw {
inline constexpr Word kProtected = 1;
inline constexpr Word kMonitor = 2;
inline constexpr Word kEmulate = 4;
inline constexpr Word kTaskSwitched = 8;
inline constexpr Word kReserved = 0xFFF0;
}  // namespace msw

enum Vector : Byte {
  kDivideError = 0,
  kSingleStep = 1,
  kNmi = 2,
  kBreakpoint = 3,
  kOverflowTrap = 4,
  kBoundRange = 5,
  kUd = 6,
  kNm = 7,
  kDf = 8,
  kTs = 10,
  kNp = 11,
  kSsFault = 12,
  kGp = 13,
  kMathFault = 16,
};

constexpr bool has_error_code(unsigned vector) { return vector == kDf || (vector >= kTs && vector <= kGp); }
constexpr Word idt_error(unsigned vector) { return vector * 8 + 2; }
inline constexpr Word kExternal = 1;  // The EXT bit of an error code.

struct Fault {
  Byte vector = 0;
  Word error = 0;  // Zero where the vector has none.

  friend bool operator==(const Fault& a, const Fault& b) {
    return a.vector == b.vector && a.error == b.error;
  }
};

}  // namespace seg286::protection
