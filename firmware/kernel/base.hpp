// SPDX-License-Identifier: MIT
// The vocabulary of the memory calls, which the whole kernel uses, and the frame that a trap leaves.
#pragma once

#include <seg286/far_ptr.hpp>

#include "syscalls/abi.hpp"

namespace seg286::kernel {

using sys::Address;
using sys::Error;
using sys::failed;

// The registers of ring 3, as entry.asm pushes them.
struct Frame {
  uint16_t es, ds;
  uint16_t di, si, bp, unused_sp, bx, dx, cx, ax;
  uint16_t vector, error;
  uint16_t ip, cs, flags, sp, ss;
};

// The current process's registers while the kernel runs: the top of the kernel's stack.
extern "C" Frame user_frame;

inline constexpr uint16_t kCarryFlag = 0x0001;
inline constexpr uint16_t kZeroFlag = 0x0040;
inline constexpr uint16_t kTrapFlag = 0x0100;
inline constexpr uint16_t kNestedTaskFlag = 0x4000;
inline constexpr uint16_t kFixedFlags = 0x0202;    // Interrupts on, IOPL 0.
inline constexpr uint16_t kProgramFlags = 0x0DD5;  // Those that a program may choose.

constexpr uint16_t low_word(uint32_t value) { return static_cast<uint16_t>(value); }
constexpr uint16_t high_word(uint32_t value) { return static_cast<uint16_t>(value >> 16U); }
constexpr uint32_t make_long(uint16_t low, uint16_t high) { return uint32_t{high} << 16U | low; }

template <class T>
constexpr T smaller(T left, T right) {
  return left < right ? left : right;
}

inline Address near_address(const void* object) {
  return {static_cast<uint16_t>(reinterpret_cast<uintptr_t>(object)), data_selector()};
}

// The kernel's data segment begins at physical address 0.
inline uint32_t physical_address(const void* object) { return reinterpret_cast<uintptr_t>(object); }

// Both ends must be known to be good.
void copy_bytes(Address to, Address from, uint16_t bytes);

}  // namespace seg286::kernel
