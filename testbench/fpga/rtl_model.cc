// SPDX-License-Identifier: MIT
// The top level from its RTL. The ROM is filled here, so that one model runs any.
#include "Vulx3s__hot.inc"
#include "sc_models/board/input_file.hpp"
#include "support/data_dir.hpp"
#include "testbench/fpga/verilated_ulx3s.hpp"

std::unique_ptr<seg286::fpga::Ulx3s> seg286::fpga::make_ulx3s(const std::vector<std::uint8_t>& rom) {
  const std::vector<std::uint8_t> bytes = rom.empty() ? read_rom(data_dir() / "kernel.rom") : rom;
  auto board = std::make_unique<VerilatedUlx3s<Vulx3s>>();
  auto& words = board->top.rootp->ulx3s_board__DOT__u_fpga__DOT__u_computer__DOT__rom;
  for (std::size_t index = 0; index < bytes.size() / 2; ++index) {
    words[index] = bytes[2 * index] | bytes[2 * index + 1] << 8U;
  }
  return board;
}
