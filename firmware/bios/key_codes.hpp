// SPDX-License-Identifier: MIT
// What the keys of a US keyboard mean. A key's code has its character in the low byte, and in the high byte
// its scan code or a number that stands for the combination.
#pragma once

#include "firmware/bios/base.hpp"

namespace seg286::bios::keys {

// DataArea::shift_state. The upper four also say, in DataArea::keys_held, that their key is down.
inline constexpr uint8_t kRightShift = 0x01, kLeftShift = 0x02, kShift = 0x03, kControl = 0x04, kAlt = 0x08,
                         kScrollLock = 0x10, kNumLock = 0x20, kCapsLock = 0x40, kInsert = 0x80;
// The rest of DataArea::keys_held.
inline constexpr uint8_t kLeftControl = 0x01, kLeftAlt = 0x02, kSystemRequestHeld = 0x04, kPaused = 0x08;
// DataArea::keyboard_mode. The right-hand Ctrl and Alt are kControl and kAlt there.
inline constexpr uint8_t kAfterE1 = 0x01, kAfterE0 = 0x02;

inline constexpr uint16_t kNoKey = 0xFFFF;

// `extended` says that E0h came before the scan code. kNoKey if the combination has no meaning.
uint16_t translate(uint8_t scan, uint8_t shift_state, bool extended);
// The digit on a key of the numeric pad, or 10 or more.
uint8_t pad_digit(uint8_t scan);

// A buffered code as programs for the 84-key keyboard get it, or kNoKey if they do not.
uint16_t for_old_programs(uint16_t code);
uint16_t for_new_programs(uint16_t code);

}  // namespace seg286::bios::keys
