// SPDX-License-Identifier: MIT
// A bus cycle as a blocking TLM-2.0 transaction.
#pragma once

#include <array>
#include <cstdint>
#include <systemc>
#include <tlm>
#include <utility>

#include "sc_models/cpu/bus_cycle.hpp"
#include "sc_models/cpu/bus_lock.hpp"

namespace seg286 {

struct Transfer {
  std::uint16_t data;  // What was read, on its byte lanes; all ones if the target refused.
  sc_core::sc_time delay;
};

inline Transfer transport(tlm::tlm_fw_transport_if<>& target, tlm::tlm_generic_payload& payload,
                          BusCycle cycle) {
  const std::uint16_t value = cycle.is_write() ? cycle.value() : 0xFFFF;
  std::array<std::uint8_t, 2> bytes{static_cast<std::uint8_t>(value), static_cast<std::uint8_t>(value >> 8U)};
  payload.set_command(cycle.is_write() ? tlm::TLM_WRITE_COMMAND : tlm::TLM_READ_COMMAND);
  payload.set_address(cycle.status == BusStatus::kInterruptAck ? 0 : cycle.address);
  payload.set_data_ptr(bytes.data());
  payload.set_data_length(cycle.size());
  payload.set_streaming_width(cycle.size());
  payload.set_byte_enable_ptr(nullptr);
  payload.set_dmi_allowed(false);
  payload.set_response_status(tlm::TLM_INCOMPLETE_RESPONSE);
  sc_core::sc_time delay;
  target.b_transport(payload, delay);
  payload.set_data_ptr(nullptr);
  cycle.set_value(payload.is_response_ok() ? static_cast<std::uint16_t>(bytes[0] | bytes[1] << 8U) : 0xFFFF);
  return {cycle.data, delay};
}

// Makes one processor's transactions, each with its BusLock.
class Initiator {
 public:
  using Target = tlm::tlm_fw_transport_if<>;

  Initiator() { payload_.set_extension(&lock_); }
  Initiator(const Initiator&) = delete;
  Initiator& operator=(const Initiator&) = delete;
  ~Initiator() { payload_.clear_extension(&lock_); }

  Transfer transport(Target& target, const BusCycle& cycle) {
    lock_.initiator = this;
    lock_.locked = cycle.lock;
    lock_.honoured = false;
    const Transfer transfer = seg286::transport(target, payload_, cycle);
    if (&target == holder_ && !cycle.lock) holder_ = nullptr;
    if (cycle.lock && lock_.honoured) {
      holder_ = &target;
      held_address_ = cycle.address;
    }
    return transfer;
  }

  // Whether a target keeps others waiting for us.
  [[nodiscard]] bool holds_lock() const { return holder_ != nullptr; }

  void release_lock() {
    unsigned char unused = 0;
    sc_core::sc_time delay;
    lock_.locked = false;
    payload_.set_command(tlm::TLM_IGNORE_COMMAND);
    payload_.set_address(held_address_);
    payload_.set_data_ptr(&unused);
    payload_.set_data_length(1);
    payload_.set_response_status(tlm::TLM_INCOMPLETE_RESPONSE);
    std::exchange(holder_, nullptr)->b_transport(payload_, delay);
    payload_.set_data_ptr(nullptr);
  }

  // Of the latest transaction.
  tlm::tlm_generic_payload& payload() { return payload_; }

 private:
  BusLock lock_;
  tlm::tlm_generic_payload payload_;
  Target* holder_ = nullptr;
  std::uint32_t held_address_ = 0;
};

}  // namespace seg286
