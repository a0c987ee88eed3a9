// SPDX-License-Identifier: MIT
// Drives the pins of either Verilated model of the top level, and is its SDRAM.
#pragma once

#include "sc_models/cpu/single_thread_context.hpp"
#include "testbench/fpga/sdram_model.hpp"
#include "testbench/fpga/ulx3s.hpp"

namespace seg286::fpga {

template <class Model>
struct VerilatedUlx3s : Ulx3s {
  void clock(Pins& pins) override {
    top.button_n_i = !pins.button_pressed;
    top.serial_i = pins.to_board;
    top.clk_i = 0;
    top.eval();
    if (top.sdram_clk_o && top.sdram_cke_o) clock_sdram();
    top.clk_i = 1;
    top.eval();
    pins.from_board = top.serial_o;
    pins.leds = top.leds_o;
    pins.wifi_gpio0 = top.wifi_gpio0_o;
  }

  void clock_sdram() {
    const bool selected = !top.sdram_cs_n_o;
    const auto command = selected ? static_cast<SdramModel::Command>(top.sdram_command_o) : SdramModel::kNop;
    const auto data =
        sdram.edge({command, top.sdram_bank_o, top.sdram_address_o, top.sdram_mask_o, top.sdram_data_o});
    top.sdram_drives_i = data.has_value();
    top.sdram_data_i = data.value_or(0);
  }

  SdramModel sdram{kClockHz};
  SingleThreadContext context;
  Model top{&context};
};

}  // namespace seg286::fpga
