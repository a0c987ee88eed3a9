// SPDX-License-Identifier: MIT
// The bare board's 8250 at 3F8h, on the run's standard input and output. It sends in no time, always whole
// bytes, and its interrupt pin goes nowhere.
//
// A byte arrives only after the guest has asked for one kPatience times without sending. So the clock count
// does not depend on when a pipe delivers, and a guest that only sends never waits for input.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <utility>

#include "sc_models/devices/io_device.hpp"
#include "sc_models/devices/uart.hpp"

namespace seg286 {

class SerialPort : public IoDevice {
 public:
  static constexpr std::uint16_t kFirst = 0x3F8;
  static constexpr unsigned kPatience = 16;

  SerialPort(std::function<void(std::uint8_t)> send, std::function<std::optional<std::uint8_t>()> receive)
      : send_(std::move(send)), receive_(std::move(receive)) {}

  [[nodiscard]] Ports ports() const override { return {kFirst, 8}; }

  std::uint16_t read(std::uint16_t offset, unsigned size) override {
    const std::uint8_t low = read_register(offset);
    return size == 1 ? low : static_cast<std::uint16_t>(low | read_register(offset + 1) << 8U);
  }

  void write(std::uint16_t offset, unsigned size, std::uint16_t value) override {
    write_register(offset, static_cast<std::uint8_t>(value));
    if (size == 2) write_register(offset + 1, static_cast<std::uint8_t>(value >> 8U));
  }

  void state(const Archive& archive) {
    uart_.state(archive);
    archive.field("polls", polls_, kPatience);
  }

 private:
  std::uint8_t read_register(unsigned offset) {
    const bool asks =
        offset == Uart::kLineStatus || (offset == Uart::kInterruptId && uart_.interrupts_on_data());
    if (asks && !uart_.has_data() && !uart_.loops_back() && ++polls_ >= kPatience) {
      polls_ = 0;
      if (const std::optional<std::uint8_t> byte = receive_()) uart_.receive(*byte);
    }
    return uart_.read(offset);
  }

  void write_register(unsigned offset, std::uint8_t value) {
    uart_.write(offset, value);
    if (!uart_.sending()) return;
    polls_ = 0;
    if (const int byte = uart_.finish_character(); byte >= 0) send_(static_cast<std::uint8_t>(byte));
  }

  std::function<void(std::uint8_t)> send_;
  std::function<std::optional<std::uint8_t>()> receive_;
  Uart uart_;
  unsigned polls_ = 0;
};

}  // namespace seg286
