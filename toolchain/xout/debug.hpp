// SPDX-License-Identifier: MIT
// What `-g` leaves in an x.out: an ELF32 file with DWARF 4, whose addresses have the selector in their high
// half. All of these throw Error if it is damaged.
#pragma once

#include <map>
#include <string>

#include "toolchain/xout/xout.hpp"

namespace seg286::xout {

using DebugSections = std::map<std::string, std::string>;  // from ".debug_line" and the like to their bytes

DebugSections debug_sections(const File& file);
std::string pack_debug_sections(const DebugSections& sections);  // for File::debug

struct SourceLine {
  std::string file;
  unsigned line = 0;
};

class LineTable {
 public:
  LineTable() = default;
  explicit LineTable(const File& file);

  bool empty() const { return rows_.empty(); }

  // Null for code that has no line. A ROM's code carries kTextSelector.
  const SourceLine* at(uint16_t selector, uint32_t offset) const;

 private:
  std::map<uint64_t, SourceLine> rows_;  // by the address at which each begins; line 0 ends a function
};

}  // namespace seg286::xout
