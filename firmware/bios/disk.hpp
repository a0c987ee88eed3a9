// SPDX-License-Identifier: MIT
// The hard disks.
#pragma once

namespace seg286::bios::disk {

// Takes their types from the CMOS. False if one of them does not answer. Needs interrupts.
bool initialize();

}  // namespace seg286::bios::disk
