// SPDX-License-Identifier: MIT
#include "testbench/vectors/forms.hpp"

#include <fmt/core.h>

#include "sc_models/probes/disassemble.hpp"

namespace seg286::vectors {

Instruction identify(const std::vector<std::uint8_t>& code, std::uint16_t ip, bool undefined) {
  const auto is_prefix = [](std::uint8_t byte) { return byte == 0xF0 || (byte & 0xE7U) == 0x26; };
  std::size_t end = 0;
  while (is_prefix(code.at(end))) ++end;
  unsigned opcode = code.at(end++);
  if (opcode == 0x0F) opcode = 0x0F00U | code.at(end++);
  std::string form = fmt::format("{:0{}X}", opcode, opcode > 0xFF ? 4 : 2);
  if (opcode == 0x0F00 || opcode == 0x0F01 || opcode == 0xF7 || opcode == 0xFF)
    form += fmt::format(".{}", code.at(end) >> 3U & 7U);
  if (!undefined) {
    Disassembly known = disassemble(code.data(), code.size(), ip);
    return {std::move(known.bytes), std::move(known.text), form};
  }
  // All but an undefined opcode are undefined for their ModRM byte, which then names a register.
  if (opcode != 0x0FFF) ++end;
  return {{code.begin(), code.begin() + static_cast<std::ptrdiff_t>(end)}, "(bad)", form};
}

}  // namespace seg286::vectors
