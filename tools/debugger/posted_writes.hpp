// SPDX-License-Identifier: MIT
// An instruction may end before its writes have reached memory. This keeps those bytes, so that a debugger
// can show memory as the program sees it without spending a clock.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "sc_models/board/machine.hpp"
#include "sc_models/cpu/bus_cycle.hpp"

namespace seg286::gdb {

class PostedWrites {
 public:
  // At an instruction boundary. Returns the addresses of the bytes that were not known to be posted.
  std::vector<std::uint32_t> collect(const Machine& machine);
  // For every bus cycle. Returns the addresses that it accessed, but for those that collect() has given.
  std::vector<std::uint32_t> on_bus_cycle(Machine& machine, const BusCycle& cycle);

  [[nodiscard]] std::uint8_t read(const Machine& machine, std::uint32_t address) const;
  // Takes effect after any write to that address that is on its way.
  void write(Machine& machine, std::uint32_t address, std::uint8_t value);

 private:
  struct Byte {
    std::uint8_t value = 0;
    unsigned writes = 0;    // How many are on their way.
    bool replaced = false;  // By the debugger.
  };

  [[nodiscard]] bool cycle_under_way(const Machine& machine) const;
  [[nodiscard]] std::uint16_t forwarded_value(const Machine& machine, unsigned size) const;

  std::map<std::uint32_t, Byte> bytes_;
  std::uint64_t last_cycle_end_ = 0;
  std::uint32_t read_bytes_ = 0;  // The latest that were read, the newest in the top byte.
};

}  // namespace seg286::gdb
