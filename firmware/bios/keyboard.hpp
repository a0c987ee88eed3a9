// SPDX-License-Identifier: MIT
// The buffer of typed keys. Call these with interrupts off.
#pragma once

#include "firmware/bios/data_area.hpp"

namespace seg286::bios::keyboard {

void initialize();
void forget_keys();
// False if the buffer is full.
bool store_key(uint16_t code);

}  // namespace seg286::bios::keyboard
