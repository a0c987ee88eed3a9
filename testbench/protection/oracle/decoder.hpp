// SPDX-License-Identifier: MIT
// The bytes and the ModRM operand of the instruction that the oracle is executing.
#pragma once

#include <optional>

#include "testbench/protection/oracle/segments.hpp"

namespace seg286::protection::oracle {

// Advances IP as it reads.
class Decoder {
 public:
  explicit Decoder(Machine& machine) : m_(machine) {}

  Byte byte() {
    const SegmentState& code = m_.cpu.segments[kCs];
    if (m_.departs(Departure::kDecodedCodeUnchecked)) {
      const bool again = !m_.decoded.insert(code.base + m_.cpu.ip).second;
      if (again && m_.cpu.ip > code.limit) throw OutOfScope("code from an emulator's cache");
    }
    m_.require(m_.cpu.ip <= code.limit, kGp);
    return m_.memory.byte(code.base + m_.cpu.ip++);
  }
  Word word() {
    const Byte low = byte();
    return low | byte() << 8U;
  }

  void override_segment(Segment segment) { segment_ = segment; }

  // Reads the ModRM byte and returns its register field. Of the memory forms, only the direct one is known.
  unsigned modrm() {
    const Byte modrm = byte();
    if (modrm >= 0xC0) {
      register_ = modrm & 7U;
    } else if ((modrm & 0xC7) == 0x06) {
      offset_ = word();
    } else {
      throw OutOfScope("an indexed operand");
    }
    return modrm >> 3U & 7U;
  }

  // The physical address of a memory operand.
  Address locate(unsigned size, Use use, unsigned displacement = 0) {
    require_memory();
    if (offset_ + displacement > 0xFFFF) throw OutOfScope("an operand that wraps around its segment");
    return translate(m_, segment_, offset_ + displacement, size, use);
  }
  bool in_memory() const { return !register_; }
  void require_memory() const { m_.require(in_memory(), kUd); }

  Word read() { return register_ ? m_.cpu.regs[*register_] : read_memory(0); }
  Word read_memory(unsigned displacement) { return m_.memory.word(locate(2, Use::kRead, displacement)); }
  std::pair<Word, Word> read_pair() {
    const Word first = read_memory(0);
    if (m_.departs(Departure::kSecondWordUnchecked))
      return {first, m_.memory.word(locate(2, Use::kRead) + 2)};
    return {first, read_memory(2)};
  }
  void write(Word value, Use use = Use::kWrite) {
    if (register_) {
      m_.cpu.regs[*register_] = value;
    } else {
      m_.memory.set_word(locate(2, use), value);
    }
  }
  // The write of a read-modify-write.
  void update(Word value) {
    write(value, m_.departs(Departure::kUpdateUnchecked) ? Use::kRead : Use::kWrite);
  }

 private:
  Machine& m_;
  Segment segment_ = kDs;
  std::optional<unsigned> register_;
  Word offset_ = 0;
};

}  // namespace seg286::protection::oracle
