// SPDX-License-Identifier: MIT
// GDB cannot read an x.out, so it gets the symbols of the program and of the ROM as an ELF file.
#pragma once

#include <string>

#include "sc_models/board/settings.hpp"

namespace seg286::gdb {

// A symbol's value is its far address, selector in the high half. Files that cannot be read give no symbols.
std::string make_symbol_file(const RunSettings& settings);

}  // namespace seg286::gdb
