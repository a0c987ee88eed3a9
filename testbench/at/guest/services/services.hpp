// SPDX-License-Identifier: MIT
// Checks of the BIOS from a boot sector's point of view. Offsets in the data area and the meanings of
// registers are written out here, apart from the BIOS's own definitions.
#pragma once

#include "testbench/at/guest/check.hpp"

namespace seg286::check {

inline constexpr far_ptr<uint8_t> kBuffer(0x4000, 0);
inline constexpr far_ptr<uint16_t> kBufferWords(kBuffer);

// Also checks that SI and DS survive, and notes how much stack was used.
Registers call(uint8_t vector, uint16_t ax, uint16_t bx = 0, uint16_t cx = 0, uint16_t dx = 0,
               uint16_t es = kBuffer.selector());
Registers call(uint8_t vector, Registers registers);
// AH, plus 100h if carry is set.
inline uint16_t status(const Registers& registers) {
  return registers.ax.h | (registers.carry() ? 0x100 : 0);
}

// False under another BIOS, where what only ours promises is left out.
bool is_ours();

[[gnu::always_inline]] inline volatile uint8_t& area8(uint16_t offset) {
  return *far_ptr<volatile uint8_t>(0x40, offset);
}
[[gnu::always_inline]] inline volatile uint16_t& area16(uint16_t offset) {
  return *far_ptr<volatile uint16_t>(0x40, offset);
}
[[gnu::always_inline]] inline far_ptr<const uint8_t>& vector_at(uint8_t number) {
  return far_ptr<far_ptr<const uint8_t>>(0, 0)[number];
}

// Takes over a vector while it lives.
class Hook {
 public:
  Hook(uint8_t vector, Handler handler);
  ~Hook();

 private:
  uint8_t vector_;
  far_ptr<const uint8_t> before_;
};

void wait_ticks(uint16_t count);
// On the screen, where the host's steps wait for it.
void announce(const char* text);

void check_data_area();
void check_system();
void check_restart();
void check_time();
void check_video();
void check_keyboard();
void check_serial();
void check_printer();
void check_floppy();
void check_floppy_changes();
void check_disk();

}  // namespace seg286::check
