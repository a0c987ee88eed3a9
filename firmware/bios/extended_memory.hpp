// SPDX-License-Identifier: MIT
// The services of INT 15h that reach beyond the first megabyte. Call them with interrupts off.
#pragma once

#include "firmware/bios/base.hpp"

namespace seg286::bios::extended {

uint16_t size_in_kib();
// Function 87h. Returns its status.
uint8_t move_block(const Registers& registers);
// Function 89h. Returns, with a status, only if it fails.
uint8_t enter_protected_mode(Registers& registers);

}  // namespace seg286::bios::extended
