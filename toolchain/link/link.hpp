// SPDX-License-Identifier: MIT
// Joins objects into the segments of a program, leaving out the sections that nothing refers to.
#pragma once

#include <map>
#include <stdexcept>
#include <string>
#include <vector>

#include "toolchain/link/object.hpp"
#include "toolchain/xout/xout.hpp"

namespace seg286::link {

constexpr uint32_t kSegmentSize = 0x10000;
constexpr uint32_t kResetOffset = 0xFFF0;
constexpr const char* kEntryName = "_start";

struct Settings {
  bool rom = false;
  bool far_code = false;  // the text may take several segments
  uint32_t data_origin = 2;
  uint16_t environment = xout::renv::kSmall;
};

struct Image {
  // The text, the near data, and the far data. A ROM's text ends with the initial data.
  std::vector<xout::Segment> segments;
  std::string reset;      // of a ROM: what goes at kResetOffset
  uint32_t data_end = 0;  // of the near segment's bss
  uint32_t entry = 0;
  std::vector<xout::Symbol> symbols;
  std::map<std::string, std::string> debug;  // DWARF sections
};

class UndefinedSymbol : public std::runtime_error {
 public:
  UndefinedSymbol(std::string symbol, std::string object);

  std::string symbol;
  std::string object;
};

// Throws UndefinedSymbol, or std::runtime_error for a symbol defined twice or a segment that overflows.
Image link(std::vector<Object> objects, const Settings& settings);

}  // namespace seg286::link
