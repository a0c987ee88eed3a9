// SPDX-License-Identifier: MIT
// One run of a program on a board at the other end of a serial line: the reset, the upload, the standard
// streams and the exit status. "Without a host" in docs/reference/kernel.md has the protocol.
#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <vector>

#include "tools/upload/serial_line.hpp"

namespace seg286::upload {

// At this rate a NUL keeps the line low for long enough to be a break.
constexpr unsigned kBreakBaud = 9600;
// That of rtl/fpga/seg286_system.sv.
constexpr unsigned kDefaultBaud = 500000;

struct Program {
  std::vector<std::uint8_t> file;
  std::uint16_t personality = 0;
  std::vector<std::string> arguments;  // From argv[0] on.
  std::vector<std::string> environment;
};

// Returns the program's exit status. `patience` bounds each wait for the board until the program is loaded.
// Throws std::runtime_error with the cause.
int run_program(SerialLine& line, unsigned baud, std::chrono::milliseconds patience, const Program& program);

}  // namespace seg286::upload
