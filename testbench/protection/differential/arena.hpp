// SPDX-License-Identifier: MIT
// The kilobyte of RAM in which a random case lives. A case is nothing but its contents: the monitor in the
// ROM lays them out, jumps to the subject task, and is called back through a task gate by an exception or by
// the INT 3 instructions that fill all unused code. Each such vector has a "catcher" task of its own.
#pragma once

#include <array>

#include "testbench/protection/descriptor.hpp"
#include "testbench/protection/encoding.hpp"

namespace seg286::protection {

namespace arena {

inline constexpr Address kBase = 0x30000;

inline constexpr std::array<Vector, 10> kCaught = {kSingleStep, kBreakpoint, kBoundRange, kUd,      kNm,
                                                   kDf,         kTs,         kNp,         kSsFault, kGp};

// The GDT's fixed selectors. monitor.asm knows those up to kFirstCatcher.
inline constexpr Word kMonitorCode = 0x08;
inline constexpr Word kMonitorStack = 0x10;
inline constexpr Word kArenaData = 0x18;
inline constexpr Word kSubject = 0x20;
inline constexpr Word kFirstCatcher = 0x28;
inline constexpr Word kSubjectLdt = kFirstCatcher + 8 * kCaught.size();
inline constexpr Word kFirstFree = kSubjectLdt + 8;

// Offsets. monitor.asm knows those up to kGdt, and kSize.
inline constexpr Word kGdtRegister = 0;
inline constexpr Word kIdtRegister = 6;
inline constexpr Word kStatusWord = 12;
inline constexpr Word kGdt = 16;
inline constexpr Word kGdtSize = kFirstFree + 8 * 14;
inline constexpr Word kLdtSize = 8 * 5;
inline constexpr Word kLdts = kGdt + kGdtSize;  // The subject's, then another.
inline constexpr Word kIdt = kLdts + 2 * kLdtSize;
inline constexpr Word kIdtSize = 8 * 15;
inline constexpr Word kTaskSize = tss::kLimit + 1;
inline constexpr Word kTasks = kIdt + kIdtSize;  // The subject, then another.
inline constexpr Word kScratch = kTasks + 2 * kTaskSize;
inline constexpr Word kSize = 960;
inline constexpr Word kTextSize = 48;
inline constexpr Word kText = kSize - kTextSize;

constexpr bool contains(Address address) { return address >= kBase && address < kBase + kSize; }
constexpr bool is_catcher(Word selector) { return selector >= kFirstCatcher && selector < kSubjectLdt; }
constexpr Vector vector_of(Word catcher) { return kCaught[(catcher - kFirstCatcher) / 8]; }

}  // namespace arena

// The monitor's own RAM: the catchers' state segments, then its stack. monitor.asm knows these too.
namespace monitor {
inline constexpr Address kBase = 0x9F000;
inline constexpr Word kStackTop = 0x200;
inline constexpr Word kResume = 4;  // In the ROM: where a catcher starts.
using Image = std::array<Byte, kStackTop>;
const Image& image();
}  // namespace monitor

class Arena {
 public:
  // What every case starts from: the monitor's descriptors and gates, and no more.
  static const Arena& baseline();

  Byte byte(unsigned offset) const { return bytes_.at(offset); }
  Word word(unsigned offset) const { return byte(offset) | byte(offset + 1) << 8U; }
  Descriptor descriptor(unsigned offset) const {
    return Descriptor::from_words({word(offset), word(offset + 2), word(offset + 4), word(offset + 6)});
  }

  void set_byte(unsigned offset, Byte value) { bytes_.at(offset) = value; }
  void set_word(unsigned offset, Word value) { set_code(offset, op::word(value)); }
  void set_code(unsigned offset, const Code& code) {
    for (const Byte value : code.bytes) set_byte(offset++, value);
  }
  void set_descriptor(unsigned offset, const Descriptor& descriptor) {
    for (unsigned i = 0; i < 4; ++i) set_word(offset + 2 * i, descriptor.words()[i]);
  }
  // The operand of LGDT or LIDT.
  void set_table_register(unsigned offset, Word table, Word limit) {
    const Address base = arena::kBase + table;
    set_code(offset, op::word(limit) + op::word(base) + op::word(base >> 16U));
  }

 private:
  std::array<Byte, arena::kSize> bytes_{};
};

}  // namespace seg286::protection
