// SPDX-License-Identifier: MIT
// The serial ports.
#pragma once

#include <stdint.h>

namespace seg286::bios::serial {

// Lists those that are there in the data area, and returns how many.
uint8_t initialize();

}  // namespace seg286::bios::serial
