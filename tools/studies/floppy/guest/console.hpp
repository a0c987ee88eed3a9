// SPDX-License-Identifier: MIT
// The floppy's output: the screen, a page at a time, and a copy on the first serial port.
#pragma once

#include "firmware/boot_floppy/text.hpp"

namespace seg286::console {

void open();
// Spaces up to that column.
void move_to(int column);
int column();

}  // namespace seg286::console
