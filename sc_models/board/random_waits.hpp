// SPDX-License-Identifier: MIT
// Stands before a target and gives each transaction random extra wait states. It grants no DMI.
#pragma once

#include <tlm_utils/simple_initiator_socket.h>
#include <tlm_utils/simple_target_socket.h>

#include <cstdint>
#include <random>
#include <systemc>
#include <tlm>

namespace seg286 {

class RandomWaits : public sc_core::sc_module {
 public:
  tlm_utils::simple_target_socket<RandomWaits> input{"input"};
  tlm_utils::simple_initiator_socket<RandomWaits> output{"output"};

  RandomWaits(const sc_core::sc_module_name& name, const sc_core::sc_time& period, unsigned most,
              std::uint64_t seed)
      : sc_module(name), period_(period), most_(most), dice_(seed) {
    input.register_b_transport(this, &RandomWaits::blocking_transport);
  }

 private:
  void blocking_transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) {
    delay += period_ * static_cast<double>(dice_() % (most_ + 1));
    output->b_transport(payload, delay);
    payload.set_dmi_allowed(false);
  }

  sc_core::sc_time period_;
  unsigned most_;
  std::mt19937_64 dice_;
};

}  // namespace seg286
