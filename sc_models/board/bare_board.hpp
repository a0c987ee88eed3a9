// SPDX-License-Identifier: MIT
// The machine of `seg286 run --rom`: the general board with a console, an exit port, a serial port, a timer
// and the counters.
#pragma once

#include <cstdint>
#include <utility>

#include "sc_models/board/motherboard.hpp"
#include "sc_models/cpu/memory_image.hpp"
#include "sc_models/devices/serial_port.hpp"
#include "sc_models/devices/simple_devices.hpp"
#include "sc_models/devices/tick_timer.hpp"

namespace seg286 {

class BareBoard : public Motherboard {
 public:
  explicit BareBoard(RunSettings settings) : Motherboard(std::move(settings)) {
    attach(console_);
    attach(exit_port_);
    attach(serial_);
    attach(counter_port_);
  }

 protected:
  void device_state(const Archive& archive) override {
    serial_.state(archive.part("8250"));
    timer_.state(archive.part("timer"));
  }

 private:
  OutputPort console_{kConsolePort, [this](std::uint8_t byte) { streams().put(byte); }};
  OutputPort exit_port_{kExitPort, [this](std::uint8_t status) { stop(status, ""); }};
  SerialPort serial_{[this](std::uint8_t byte) { streams().put(byte); }, [this] { return streams().get(); }};
  CounterPort counter_port_{core()};
  TickTimer timer_{wiring()};
};

}  // namespace seg286
