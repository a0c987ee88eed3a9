// SPDX-License-Identifier: MIT
// Names an instruction, and the file that it belongs in.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace seg286::vectors {

struct Instruction {
  std::vector<std::uint8_t> bytes;
  std::string text;
  std::string form;  // As the public suite names its files: "8E", "FF.3", "0F00.2".
};

// The instruction at the start of `code`. `undefined`: it raises exception 6, whatever later processors do.
Instruction identify(const std::vector<std::uint8_t>& code, std::uint16_t ip, bool undefined);

}  // namespace seg286::vectors
