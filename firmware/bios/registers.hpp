// SPDX-License-Identifier: MIT
// The registers of a real-mode interrupt, as its handler receives them and as its caller gives them.
#pragma once

#include <seg286/far_ptr.hpp>

namespace seg286::bios {

inline constexpr uint16_t kCarryFlag = 0x0001, kZeroFlag = 0x0040, kInterruptFlag = 0x0200;

union Register {
  uint16_t x;
  struct {
    uint8_t l, h;
  };
};

// In the order of entry.asm's pushes.
struct Registers {
  uint16_t es, ds, di, si, bp, unused_sp;
  Register bx, dx, cx, ax;
  uint16_t handler, ip, cs, flags;

  void set_flag(uint16_t flag, bool value) { flags = value ? flags | flag : flags & ~flag; }
  [[nodiscard]] bool carry() const { return (flags & kCarryFlag) != 0; }

  // The usual answer: a status in AH, and carry unless it is zero.
  void set_status(uint8_t status) {
    ax.h = status;
    set_flag(kCarryFlag, status != 0);
  }

  [[nodiscard]] uint32_t cx_dx() const { return uint32_t{cx.x} << 16U | dx.x; }
  void set_cx_dx(uint32_t value) {
    cx.x = value >> 16U;
    dx.x = value;
  }
};

// INT `vector` with these registers, which it replaces with the results. The flags are only a result.
extern "C" void call_interrupt(uint16_t vector, Registers& registers);

}  // namespace seg286::bios
