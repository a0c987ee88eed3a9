// SPDX-License-Identifier: MIT
// The board's I/O space as one TLM-2.0 target that hands each access to a device. A word that no single range
// covers becomes two bytes; a port with no device reads all ones.
#pragma once

#include <tlm_utils/simple_target_socket.h>

#include <cstdint>
#include <deque>
#include <systemc>
#include <tlm>
#include <utility>

#include "sc_models/board/guard.hpp"
#include "sc_models/board/memory.hpp"
#include "sc_models/devices/wiring.hpp"

namespace seg286 {

class IoPorts : public sc_core::sc_module {
 public:
  tlm_utils::simple_target_socket<IoPorts> socket{"socket"};

  IoPorts(const sc_core::sc_module_name& name, const sc_core::sc_time& period, const BoardSettings& settings,
          Machine& machine)
      : sc_module(name), period_(period), settings_(settings), machine_(machine) {
    socket.register_b_transport(this, &IoPorts::blocking_transport);
  }

  // Hides earlier ranges at the same ports. A device is `wide` if it has the timing of a 16-bit one.
  void map(WordPorts ports, bool wide) { ranges_.push_front({std::move(ports), wide}); }
  // While a device is being called, the wait states of that cycle; otherwise 0.
  [[nodiscard]] unsigned present_wait_states() const { return present_wait_states_; }

 private:
  struct Range {
    WordPorts ports;
    bool wide;
  };

  [[nodiscard]] const Range* range_at(std::uint64_t port) const {
    for (const Range& range : ranges_) {
      if (port - range.ports.first < range.ports.count) return &range;
    }
    return nullptr;
  }

  void access(const Range* range, bool write, std::uint64_t port, std::uint8_t* bytes, unsigned size) const {
    std::uint16_t value = 0xFFFF;
    if (write) value = static_cast<std::uint16_t>(size == 2 ? bytes[0] | bytes[1] << 8U : bytes[0]);
    if (range != nullptr) {
      const auto offset = static_cast<unsigned>(port - range->ports.first);
      guard(machine_, [&] {
        if (write) return range->ports.write(offset, size, value);
        value = range->ports.read(offset, size);
      });
    }
    bytes[0] = static_cast<std::uint8_t>(value);
    if (size == 2) bytes[1] = static_cast<std::uint8_t>(value >> 8U);
  }

  [[nodiscard]] unsigned wait_states(const Range* range, unsigned length) const {
    if (!settings_.eight_bit_io) return settings_.io_wait_states;
    if (range != nullptr && range->wide) return settings_.memory_wait_states;
    return length == 2 ? split_word_wait_states(settings_.io_wait_states) : settings_.io_wait_states;
  }

  void blocking_transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) {
    const std::uint64_t port = payload.get_address();
    const unsigned length = payload.get_data_length();
    const Range* const low = range_at(port);
    const Range* const high = length == 2 ? range_at(port + 1) : low;
    delay += period_ * wait_states(low, length);
    present_wait_states_ = static_cast<unsigned>(delay.value() / period_.value());
    access(low, payload.is_write(), port, payload.get_data_ptr(), low == high ? length : 1);
    if (low != high) access(high, payload.is_write(), port + 1, payload.get_data_ptr() + 1, 1);
    present_wait_states_ = 0;
    payload.set_response_status(tlm::TLM_OK_RESPONSE);
  }

  sc_core::sc_time period_;
  const BoardSettings& settings_;
  Machine& machine_;
  std::deque<Range> ranges_;
  unsigned present_wait_states_ = 0;
};

}  // namespace seg286
