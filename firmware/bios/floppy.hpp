// SPDX-License-Identifier: MIT
// The diskette drives.
#pragma once

#include <stdint.h>

namespace seg286::bios::floppy {

// Returns how many there are. Needs interrupts.
uint8_t initialize();

}  // namespace seg286::bios::floppy
