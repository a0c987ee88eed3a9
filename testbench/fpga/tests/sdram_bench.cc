// SPDX-License-Identifier: MIT
#include "testbench/fpga/tests/sdram_bench.hpp"

#include <map>
#include <random>

#include "Vsdram__hot.inc"
#include "sc_models/cpu/single_thread_context.hpp"
#include "testbench/fpga/sdram_model.hpp"

unsigned seg286::fpga::exercise_sdram(double clock_hz, unsigned accesses) {
  SingleThreadContext context;
  Vsdram top(&context);
  SdramModel chip(clock_hz);
  const auto clock = [&] {
    top.clk_i = 0;
    top.eval();
    const auto command = top.reset_i ? SdramModel::kNop : static_cast<SdramModel::Command>(top.command_o);
    const auto written = static_cast<std::uint16_t>(top.drive_o ? top.data_o : 0);
    top.data_i = chip.edge({command, top.bank_o, top.address_o, top.mask_o, written}).value_or(0);
    const std::uint16_t read = top.rdata_o;
    top.clk_i = 1;
    top.eval();
    return read;
  };
  top.reset_i = 1;
  clock();
  top.reset_i = 0;

  std::mt19937 dice(286);
  std::map<std::uint32_t, std::uint8_t> expected;
  unsigned wrong = 0;
  for (; accesses != 0; --accesses) {
    // Few addresses, which between them tell every line apart.
    top.addr_i = (1U << dice() % 23) ^ (dice() % 2 != 0 ? 0x7FFFFF : 0);
    top.write_i = dice() % 2;
    top.lanes_i = 1 + dice() % 3;
    top.wdata_i = static_cast<std::uint16_t>(dice());
    top.start_i = 1;
    clock();
    top.start_i = 0;
    while (top.busy_o) clock();
    const std::uint16_t read = clock();
    for (const unsigned lane : {0U, 1U}) {
      const std::uint32_t address = 2 * top.addr_i + lane;
      if (top.write_i && (top.lanes_i >> lane & 1U) != 0) expected[address] = top.wdata_i >> 8 * lane;
      if (!top.write_i && expected.count(address) != 0)
        wrong += expected[address] != (read >> 8 * lane & 0xFF);
    }
    while (dice() % 3 == 0) clock();
  }
  return wrong;
}
