// SPDX-License-Identifier: MIT
// What every part of the BIOS uses: constants in the ROM, the vectors, and the interrupt flag. DS is the
// caller's stack segment, so everything else is reached by far pointers.
#pragma once

#include "firmware/bios/registers.hpp"

// Marks a constant, which must then be read through rom().
#define ROM_CONSTANT [[gnu::section(".text.constants")]] constexpr
// The same, for a table that programs expect at this offset, in four hexadecimal digits.
#define ROM_CONSTANT_AT(offset) [[gnu::section(".fixed." #offset)]] constexpr

namespace seg286::bios {

inline constexpr uint16_t kRomSegment = 0xF000;

template <class T>
[[gnu::always_inline]] inline far_ptr<const T> in_rom(const T* object) {
  return {kRomSegment, reinterpret_cast<uintptr_t>(object)};
}

template <class T>
[[gnu::always_inline]] inline const T& rom(const T& object) {
  return *in_rom(&object);
}

template <class T = void>
[[gnu::always_inline]] inline far_ptr<const T>& vector(uint8_t number) {
  return far_ptr<far_ptr<const T>>(0, 0)[number];
}

inline uint32_t physical_address(uint16_t segment, uint16_t offset) {
  return (uint32_t{segment} << 4U) + offset;
}

template <class T>
constexpr T smaller(T left, T right) {
  return left < right ? left : right;
}

constexpr bool has(unsigned value, unsigned bits) { return (value & bits) != 0; }

// An asm statement without an operand would be taken to destroy registers, hence the unused ones here.
[[gnu::always_inline]] inline void enable_interrupts() { asm volatile("sti" : : "i"(0) : "memory"); }
[[gnu::always_inline]] inline void disable_interrupts() { asm volatile("cli" : : "i"(0) : "memory"); }

// Call with interrupts off, after finding that there is something to wait for. They are off again afterwards.
[[gnu::always_inline]] inline void sleep_until_interrupt() {
  asm volatile("sti\nhlt\ncli" : : "i"(0) : "memory");
}

class InterruptsOff {
 public:
  [[gnu::always_inline]] InterruptsOff() { asm volatile("pushf\npop %0\ncli" : "=r"(flags_) : : "memory"); }
  [[gnu::always_inline]] ~InterruptsOff() { asm volatile("push %0\npopf" : : "r"(flags_) : "memory"); }

 private:
  uint16_t flags_;
};

// Raises an interrupt that takes no arguments, and whose handler may be a program's.
template <uint8_t Vector>
[[gnu::always_inline]] inline void notify() {
  asm volatile("push ds\npush ax\npush dx\nint %0\npop dx\npop ax\npop ds\ncld"
               :
               : "i"(unsigned{Vector})
               : "memory");
}

// The calls of INT 15h by which a program can take part in the BIOS's work.
namespace hook {
inline constexpr uint16_t kKey = 0x4F00, kSystemRequest = 0x8500;
inline constexpr uint16_t kWaiting = 0x9000, kFinished = 0x9100;  // Plus one of these:
inline constexpr uint8_t kDisk = 0x00, kFloppy = 0x01, kKeyboard = 0x02, kMotor = 0xFD, kPrinter = 0xFE;

inline constexpr uint16_t kCarry = 0x100;
// Returns AL, with kCarry if that flag came back set. It goes in set for kKey alone.
extern "C" uint16_t call_hook(uint16_t ax);
}  // namespace hook

}  // namespace seg286::bios
