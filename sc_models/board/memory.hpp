// SPDX-License-Identifier: MIT
// The board's memory space as one TLM-2.0 target with DMI and debug access: RAM from address 0, the ROM in
// its two windows, and all ones elsewhere, each part with its wait states. It honours BusLock.
#pragma once

#include <tlm_utils/simple_target_socket.h>

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <systemc>
#include <tlm>
#include <vector>

#include "sc_models/board/settings.hpp"
#include "sc_models/cpu/memory_image.hpp"
#include "sc_models/devices/wiring.hpp"

namespace seg286 {

// The wait states of a word on an 8-bit bus: those of two cycles, and the second one's Ts and Tc.
constexpr unsigned split_word_wait_states(unsigned byte_wait_states) { return 2 * byte_wait_states + 2; }

class Memory : public sc_core::sc_module {
 public:
  tlm_utils::simple_target_socket<Memory> socket{"socket"};

  // `period` is the length of a wait state. `rom` is padded or cut to 64 KiB.
  Memory(const sc_core::sc_module_name& name, const sc_core::sc_time& period, const BoardSettings& settings,
         std::vector<std::uint8_t> rom);

  // In no time. Addresses wrap at 16 MiB, and a write that misses the RAM is dropped.
  void read(std::uint32_t address, std::uint8_t* bytes, std::size_t size) const;
  void write(std::uint32_t address, const std::uint8_t* bytes, std::size_t size);

  // Puts a device's memory, or a hole, over what was there.
  void map(const MemoryWindow& window);
  // While the gate is closed, transactions and DMI take bit 20 of the address as 0.
  void set_a20_gate(bool open);

 private:
  // A stretch of addresses that all behave alike.
  struct Window {
    std::uint32_t start;
    std::uint32_t size;
    std::uint8_t* bytes;  // Null where there is no memory.
    bool writable;
    sc_core::sc_time latency;
    sc_core::sc_time word_latency;
  };

  void decode();
  void withdraw_direct_access();
  void wait_for_lock(tlm::tlm_generic_payload& payload);
  [[nodiscard]] bool allows_direct_access(const Window& window) const;
  [[nodiscard]] const Window& window_at(std::uint64_t address) const;
  unsigned debug_transport(tlm::tlm_generic_payload& payload);
  void blocking_transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay);
  bool grant_direct_access(tlm::tlm_generic_payload& payload, tlm::tlm_dmi& grant);

  sc_core::sc_time period_;
  unsigned wait_states_;
  std::vector<WaitRegion> regions_;
  std::vector<MemoryWindow> mapped_;  // A later one hides an earlier one.
  std::uint32_t address_mask_ = kAddressSpace - 1;
  MemoryImage ram_;
  std::vector<std::uint8_t> rom_;
  std::map<std::uint32_t, Window> windows_;  // By the address after their end.

  // DMI would pass a lock by, so it ends once there have been both a lock and a second initiator.
  std::optional<const void*> first_initiator_;
  bool shared_ = false;
  bool ever_locked_ = false;
  const void* lock_owner_ = nullptr;
  sc_core::sc_event unlocked_;
};

}  // namespace seg286
