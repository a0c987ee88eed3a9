// SPDX-License-Identifier: MIT
// Text on the screen, for the BIOS's own messages.
#pragma once

#include "firmware/bios/base.hpp"

namespace seg286::bios::video {

// `text` is a ROM_CONSTANT.
void print(const char* text);
void print_number(uint16_t number);

}  // namespace seg286::bios::video
