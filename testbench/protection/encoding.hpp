// SPDX-License-Identifier: MIT
// Machine code for the instructions that the protection tests use. `a + b` is one after the other.
#pragma once

#include <initializer_list>
#include <vector>

#include "sc_models/cpu/cpu_state.hpp"
#include "testbench/protection/descriptor.hpp"

namespace seg286::protection {

struct Code {
  std::vector<Byte> bytes;

  Code() = default;
  Code(std::initializer_list<unsigned> values) : bytes(values.begin(), values.end()) {}
  Word size() const { return static_cast<Word>(bytes.size()); }

  friend Code operator+(Code first, const Code& second) {
    for (const Byte byte : second.bytes) first.bytes.push_back(byte);
    return first;
  }
};

namespace op {

inline Code word(unsigned value) { return {value & 0xFFU, value >> 8U & 0xFFU}; }

// A ModRM byte with an empty register field, and its displacement.
struct Operand {
  Code code;

  Code with(unsigned field) const {
    Code result = code;
    result.bytes[0] |= field << 3U;
    return result;
  }
};
inline Operand reg(unsigned number) { return {{0xC0U | number}}; }
inline Operand at(Word offset) { return {Code{0x06} + word(offset)}; }
inline Operand at_bx_si(Byte displacement) { return {{0x40, displacement}}; }

inline Code in_segment(unsigned segment) { return {0x26U | segment << 3U}; }
inline Code lock() { return {0xF0}; }
inline Code rep() { return {0xF3}; }

inline Code load(unsigned to, const Operand& from) { return Code{0x8B} + from.with(to); }
inline Code load_byte(unsigned to, const Operand& from) { return Code{0x8A} + from.with(to); }
inline Code store(const Operand& to, unsigned from) { return Code{0x89} + to.with(from); }
inline Code store_byte(const Operand& to, unsigned from) { return Code{0x88} + to.with(from); }
inline Code invert(const Operand& operand) { return Code{0xF7} + operand.with(2); }
inline Code divide(const Operand& divisor) { return Code{0xF7} + divisor.with(6); }
inline Code bound(unsigned index, const Operand& limits) { return Code{0x62} + limits.with(index); }
inline Code nop() { return {0x90}; }
inline Code undefined() { return {0x0F, 0xFF}; }

inline Code push(unsigned number) { return {0x50U | number}; }
inline Code pop(unsigned number) { return {0x58U | number}; }
inline Code pusha() { return {0x60}; }
inline Code popa() { return {0x61}; }
inline Code pushf() { return {0x9C}; }
inline Code popf() { return {0x9D}; }
inline Code enter(Word bytes, Byte level = 0) { return Code{0xC8} + word(bytes) + Code{level}; }

inline Code load_segment(unsigned segment, const Operand& from) { return Code{0x8E} + from.with(segment); }
inline Code store_segment(const Operand& to, unsigned segment) { return Code{0x8C} + to.with(segment); }
inline Code push_segment(unsigned segment) { return {0x06U | segment << 3U}; }
inline Code pop_segment(unsigned segment) { return {0x07U | segment << 3U}; }
// LDS or LES.
inline Code load_pointer(unsigned segment, unsigned to, const Operand& from) {
  return Code{segment == kDs ? 0xC5U : 0xC4U} + from.with(to);
}

inline Code jmp_near(const Operand& target) { return Code{0xFF} + target.with(4); }
inline Code call_near(const Operand& target) { return Code{0xFF} + target.with(2); }
inline Code ret_near() { return {0xC3}; }
inline Code jmp_far(Word selector, Word offset = 0) { return Code{0xEA} + word(offset) + word(selector); }
inline Code call_far(Word selector, Word offset = 0) { return Code{0x9A} + word(offset) + word(selector); }
inline Code jmp_far(const Operand& pointer) { return Code{0xFF} + pointer.with(5); }
inline Code call_far(const Operand& pointer) { return Code{0xFF} + pointer.with(3); }
inline Code ret_far() { return {0xCB}; }
inline Code ret_far(Word bytes) { return Code{0xCA} + word(bytes); }
inline Code interrupt(Byte vector) { return {0xCD, vector}; }
inline Code int3() { return {0xCC}; }
inline Code into() { return {0xCE}; }
inline Code iret() { return {0xCF}; }

inline Code sldt(const Operand& to) { return Code{0x0F, 0x00} + to.with(0); }
inline Code str(const Operand& to) { return Code{0x0F, 0x00} + to.with(1); }
inline Code lldt(const Operand& from) { return Code{0x0F, 0x00} + from.with(2); }
inline Code ltr(const Operand& from) { return Code{0x0F, 0x00} + from.with(3); }
inline Code verr(const Operand& selector) { return Code{0x0F, 0x00} + selector.with(4); }
inline Code verw(const Operand& selector) { return Code{0x0F, 0x00} + selector.with(5); }
inline Code sgdt(const Operand& to) { return Code{0x0F, 0x01} + to.with(0); }
inline Code sidt(const Operand& to) { return Code{0x0F, 0x01} + to.with(1); }
inline Code lgdt(const Operand& from) { return Code{0x0F, 0x01} + from.with(2); }
inline Code lidt(const Operand& from) { return Code{0x0F, 0x01} + from.with(3); }
inline Code smsw(const Operand& to) { return Code{0x0F, 0x01} + to.with(4); }
inline Code lmsw(const Operand& from) { return Code{0x0F, 0x01} + from.with(6); }
inline Code lar(unsigned to, const Operand& selector) { return Code{0x0F, 0x02} + selector.with(to); }
inline Code lsl(unsigned to, const Operand& selector) { return Code{0x0F, 0x03} + selector.with(to); }
inline Code storeall() { return {0x0F, 0x04}; }
inline Code loadall() { return {0x0F, 0x05}; }
inline Code clts() { return {0x0F, 0x06}; }
inline Code arpl(const Operand& selector, unsigned caller) { return Code{0x63} + selector.with(caller); }

inline Code hlt() { return {0xF4}; }
inline Code cli() { return {0xFA}; }
inline Code sti() { return {0xFB}; }
inline Code in(Byte port) { return {0xE4, port}; }
inline Code out(Byte port) { return {0xE6, port}; }
inline Code wait() { return {0x9B}; }
inline Code escape(const Operand& operand) { return Code{0xD8} + operand.with(0); }

inline Code insw() { return {0x6D}; }
inline Code outsw() { return {0x6F}; }
inline Code movsw() { return {0xA5}; }
inline Code cmpsw() { return {0xA7}; }
inline Code stosw() { return {0xAB}; }
inline Code lodsw() { return {0xAD}; }
inline Code scasw() { return {0xAF}; }

}  // namespace op
}  // namespace seg286::protection
