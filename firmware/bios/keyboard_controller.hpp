// SPDX-License-Identifier: MIT
// The 8042: the line to the keyboard, and the gate of address line 20.
#pragma once

#include "firmware/bios/data_area.hpp"

namespace seg286::bios::kbc {

inline constexpr uint16_t kDataPort = 0x60, kCommandPort = 0x64;
inline constexpr uint8_t kAcknowledge = 0xFA, kResend = 0xFE;
// Of DataArea::keyboard_lights, above the three lights.
inline constexpr uint8_t kAcknowledged = 0x10, kResendAsked = 0x20, kUpdatingLights = 0x40,
                         kSendFailed = 0x80;

// Call with the keyboard's interrupt masked. False if the controller or the keyboard fails its test.
bool initialize();
// Sends the keyboard a command and its argument. The answers come by IRQ 1, which must not be in service.
void command_keyboard(uint8_t command, uint8_t argument);
// Makes the lights agree with the shift state, if they do not. The same holds for IRQ 1.
void update_lights();

// Call these with interrupts off.
bool a20_is_open();
bool set_a20(bool open);

}  // namespace seg286::bios::kbc
