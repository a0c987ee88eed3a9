// SPDX-License-Identifier: MIT
// The 80286 as a TLM-2.0 initiator. It steps the Verilated model itself and runs ahead of SystemC's time, but
// never past a pending event, so every transaction and every input change happens at its exact clock.
//
// Clock n lasts from n periods to n + 1. A transaction is made at the start of a cycle's first Tc, and its
// latency, rounded up to clocks, becomes wait states. A read that fails gives all ones. An input is sampled
// just before a clock ends. A halted core skips to the next event.
#pragma once

#include <tlm_utils/simple_initiator_socket.h>

#include <array>
#include <cstdint>
#include <deque>
#include <memory>
#include <systemc>
#include <tlm>

#include "sc_models/cpu/bus_cycle.hpp"
#include "sc_models/cpu/processor.hpp"
#include "sc_models/cpu/transport.hpp"

namespace seg286 {

class Cpu : public Processor {
 public:
  using OptionalInput = sc_core::sc_port<sc_core::sc_signal_in_if<bool>, 1, sc_core::SC_ZERO_OR_MORE_BOUND>;
  using OptionalOutput =
      sc_core::sc_port<sc_core::sc_signal_inout_if<bool>, 1, sc_core::SC_ZERO_OR_MORE_BOUND>;

  // Bytes, and words at even addresses, low byte first. DMI is used for each 4 KiB page that a grant covers.
  tlm_utils::simple_initiator_socket<Cpu> memory{"memory"};
  tlm_utils::simple_initiator_socket_optional<Cpu> io{"io"};
  // A one-byte read for each of the two INTA cycles; the second gives the vector.
  tlm_utils::simple_initiator_socket_optional<Cpu> interrupt_ack{"interrupt_ack"};
  // Active high, and low when unbound. The processor starts just out of reset.
  OptionalInput reset{"reset"}, intr{"intr"}, nmi{"nmi"}, hold{"hold"};
  OptionalInput busy{"busy"}, error{"error"}, pereq{"pereq"};
  OptionalOutput hlda{"hlda"};

  Cpu(const sc_core::sc_module_name& name, const sc_core::sc_time& period,
      std::unique_ptr<Core> core = make_core());

  // Lets locked cycles use DMI too, which is faster. For a platform whose other masters all ask by HOLD.
  void own_the_bus() { owns_bus_ = true; }

 private:
  static constexpr unsigned kPageBits = 12;
  static constexpr std::uint32_t kPageSize = 1U << kPageBits;

  struct Page {
    std::uint8_t* bytes = nullptr;
    std::uint32_t wait_states = 0;
  };
  using PageTable = std::array<Page, kAddressSpace / kPageSize>;

  // The inputs from `time` on.
  struct Levels {
    std::uint64_t time;
    bool reset, intr, nmi, hold, busy, error, pereq;
  };

  void run();
  void serve_command();
  bool serve_directly();
  void serve_by_transport();
  void request_direct_access(std::uint32_t address);
  void invalidate_direct_access(sc_dt::uint64 first, sc_dt::uint64 last);
  void attend();
  void note_inputs();
  void sample_inputs();
  void skip_halted_clocks();
  void advance_time(std::uint64_t time);
  [[nodiscard]] std::uint32_t clocks_in(const sc_core::sc_time& latency) const;

  std::uint64_t period_;  // In units of the time resolution.
  // Changes not yet sampled. A target that waits can leave the core several of them behind.
  std::deque<Levels> changes_;
  Levels levels_{};
  bool halted_ = false;
  std::uint64_t settled_clock_ = 0;  // By this clock, a halted core has acted on its inputs.
  std::uint32_t waits_left_ = 0;
  std::uint32_t wait_states_ = 0;
  std::uint16_t read_data_ = 0;
  bool owns_bus_ = false;
  bool in_locked_group_ = false;
  bool hlda_ = false;
  Initiator initiator_;
  PageTable readable_{};
  PageTable writable_{};
};

}  // namespace seg286
