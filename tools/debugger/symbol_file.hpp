// SPDX-License-Identifier: MIT
// GDB cannot read an x.out, so it gets the program's symbols and DWARF, and the ROM's symbols, as an ELF
// file.
#pragma once

#include <string>

#include "sc_models/board/settings.hpp"

namespace seg286::gdb {

struct SymbolFile {
  std::string elf;
  bool has_types = false;  // The program was compiled with -g.
};

// A symbol's value is its far address, selector in the high half. Files that cannot be read give no symbols.
SymbolFile make_symbol_file(const RunSettings& settings);

}  // namespace seg286::gdb
