// SPDX-License-Identifier: MIT
// The printer ports.
#pragma once

#include <stdint.h>

namespace seg286::bios::printer {

// Lists those that are there in the data area, and returns how many.
uint8_t initialize();

}  // namespace seg286::bios::printer
