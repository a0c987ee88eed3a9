// SPDX-License-Identifier: MIT
// Selectors and descriptors as Intel's manual draws them: the one form in which host code reads and builds
// them.
#pragma once

#include <array>
#include <cstdint>

namespace seg286::protection {

using Byte = std::uint8_t;
using Word = std::uint16_t;
using Address = std::uint32_t;

inline constexpr Word kLocal = 4;  // A selector's table indicator.
constexpr unsigned rpl(Word selector) { return selector & 3U; }
constexpr Word without_rpl(Word selector) { return selector & 0xFFFC; }
constexpr Word table_offset(Word selector) { return selector & 0xFFF8; }
constexpr bool is_null(Word selector) { return without_rpl(selector) == 0; }
constexpr bool is_local(Word selector) { return (selector & kLocal) != 0; }

// The low five bits of an access byte, with the accessed bit of a segment clear.
enum Type : Byte {
  kTss = 0x01,
  kLdt = 0x02,
  kBusyTss = 0x03,
  kCallGate = 0x04,
  kTaskGate = 0x05,
  kInterruptGate = 0x06,
  kTrapGate = 0x07,
  kReadOnly = 0x10,
  kData = 0x12,
  kReadOnlyDown = 0x14,
  kDataDown = 0x16,
  kExecuteOnly = 0x18,
  kCode = 0x1A,
  kConformingExecuteOnly = 0x1C,
  kConforming = 0x1E,
};
inline constexpr Byte kAccessed = 0x01;
inline constexpr Byte kBusy = 0x02;
inline constexpr Byte kPresent = 0x80;

constexpr Byte present(unsigned type, unsigned dpl) { return kPresent | dpl << 5U | type; }

struct Rights {
  Byte byte;

  constexpr bool present() const { return (byte & kPresent) != 0; }
  constexpr unsigned dpl() const { return byte >> 5U & 3U; }
  constexpr unsigned type() const { return byte & 0x1FU; }
  constexpr bool segment() const { return (byte & 0x10) != 0; }
  constexpr bool code() const { return (byte & 0x18) == 0x18; }
  constexpr bool data() const { return (byte & 0x18) == 0x10; }
  constexpr bool conforming() const { return code() && (byte & 4) != 0; }
  constexpr bool expand_down() const { return data() && (byte & 4) != 0; }
  constexpr bool readable() const { return data() || (code() && (byte & 2) != 0); }
  constexpr bool writable() const { return data() && (byte & 2) != 0; }
  constexpr bool gate() const { return type() >= kCallGate && type() <= kTrapGate; }
  constexpr bool tss() const { return type() == kTss || type() == kBusyTss; }
};

inline constexpr unsigned kDescriptorSize = 8;
inline constexpr unsigned kAccessByteOffset = 5;

// A gate keeps its offset in the place of the limit, and its selector and word count in that of the base.
struct Descriptor {
  Address base = 0;
  Word limit = 0;
  Byte access = 0;
  Word reserved = 0;

  static constexpr Descriptor gate(Byte access, Word selector, Word offset = 0, unsigned words = 0) {
    return {selector | words << 16U, offset, access};
  }
  static constexpr Descriptor from_words(const std::array<Word, 4>& words) {
    return {words[1] | (words[2] & 0xFFU) << 16U, words[0], static_cast<Byte>(words[2] >> 8U), words[3]};
  }

  constexpr std::array<Word, 4> words() const {
    return {limit, static_cast<Word>(base), static_cast<Word>(access << 8U | (base >> 16U & 0xFFU)),
            reserved};
  }
  constexpr Rights rights() const { return {access}; }
  constexpr Word gate_selector() const { return static_cast<Word>(base); }
  constexpr Word gate_offset() const { return limit; }
  constexpr unsigned gate_words() const { return base >> 16U & 31U; }
};

}  // namespace seg286::protection
