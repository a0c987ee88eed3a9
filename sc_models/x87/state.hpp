// SPDX-License-Identifier: MIT
// The 80287's registers as plain data, and the fields of its control and status words.
#pragma once

#include <array>
#include <cstdint>

#include "sc_models/x87/real.hpp"

namespace seg286::x87 {

// Flags in the status word, and masks in the control word.
inline constexpr std::uint16_t kInvalid = 0x01;
inline constexpr std::uint16_t kDenormal = 0x02;
inline constexpr std::uint16_t kZeroDivide = 0x04;
inline constexpr std::uint16_t kOverflow = 0x08;
inline constexpr std::uint16_t kUnderflow = 0x10;
inline constexpr std::uint16_t kInexact = 0x20;
inline constexpr std::uint16_t kExceptions = 0x3F;

// The rest of the status word.
inline constexpr std::uint16_t kErrorSummary = 0x0080;
inline constexpr std::uint16_t kC0 = 0x0100;
inline constexpr std::uint16_t kC1 = 0x0200;
inline constexpr std::uint16_t kC2 = 0x0400;
inline constexpr std::uint16_t kC3 = 0x4000;
inline constexpr std::uint16_t kConditions = kC0 | kC1 | kC2 | kC3;
inline constexpr unsigned kTopShift = 11;
inline constexpr std::uint16_t kBusy = 0x8000;

// The rest of the control word.
inline constexpr unsigned kPrecisionShift = 8;
inline constexpr unsigned kRoundingShift = 10;
inline constexpr std::uint16_t kAffine = 0x1000;
inline constexpr std::uint16_t kInitialControl = 0x037F;
enum class Rounding : std::uint8_t { kNearest, kDown, kUp, kChop };

enum class Tag : std::uint8_t { kValid, kZero, kSpecial, kEmpty };

// In real mode `selector` is a paragraph.
struct Pointer {
  std::uint16_t offset = 0;
  std::uint16_t selector = 0;
};

struct State {
  std::array<Real, 8> registers{};  // By physical number, as are the tags.
  std::array<Tag, 8> tags{Tag::kEmpty, Tag::kEmpty, Tag::kEmpty, Tag::kEmpty,
                          Tag::kEmpty, Tag::kEmpty, Tag::kEmpty, Tag::kEmpty};
  std::uint16_t control = kInitialControl;
  std::uint16_t flags = 0;  // The status word's exceptions and conditions.
  std::uint8_t top = 0;
  bool protected_mode = false;
  // Of the latest instruction that is not a control instruction.
  std::uint16_t opcode = 0;
  Pointer instruction;
  Pointer operand;

  [[nodiscard]] unsigned physical(unsigned index) const { return (top + index) & 7U; }
  [[nodiscard]] const Real& st(unsigned index) const { return registers[physical(index)]; }
  [[nodiscard]] bool is_empty(unsigned index) const { return tags[physical(index)] == Tag::kEmpty; }
  [[nodiscard]] bool has_error() const { return (flags & ~control & kExceptions) != 0; }
  [[nodiscard]] std::uint16_t status() const {
    return flags | top << kTopShift | (has_error() ? kErrorSummary : 0);
  }
};

// A memory operand, lowest word first. The largest is that of FSAVE.
using Words = std::array<std::uint16_t, 47>;

}  // namespace seg286::x87
