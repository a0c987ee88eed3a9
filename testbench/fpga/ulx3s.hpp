// SPDX-License-Identifier: MIT
// The FPGA's top level, seg286_ulx3s, seen only through its pins. One library implements it with the RTL and
// another with the synthesized netlist.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

namespace seg286::fpga {

constexpr double kClockHz = 25e6;

struct Pins {
  bool button_pressed = false;
  bool to_board = true;
  bool from_board = true;
  bool wifi_gpio0 = false;
  std::uint8_t leds = 0;
};

class Ulx3s {
 public:
  virtual ~Ulx3s() = default;
  virtual void clock(Pins& pins) = 0;
};

// A board that has just been configured. An empty `rom` is the kernel, which is all that a netlist can run.
std::unique_ptr<Ulx3s> make_ulx3s(const std::vector<std::uint8_t>& rom);

}  // namespace seg286::fpga
