// SPDX-License-Identifier: MIT
// The checks of the kernel's tables and of physical memory against the model, made whenever the kernel
// returns to ring 3. What agreed the last time is looked at again only if it has changed since, in memory or
// in the model. Each throws a Violation.
#pragma once

#include <map>
#include <set>
#include <vector>

#include "testbench/scoreboard/placement.hpp"
#include "testbench/scoreboard/program_start.hpp"
#include "testbench/scoreboard/shadow_memory.hpp"

namespace seg286::scoreboard {

class Audit {
 public:
  Audit(World& world, ShadowMemory& memory) : world_(world), memory_(memory) {}

  // The descriptors of every process, that no two blocks overlap, and the bytes in the segments.
  void check_memory(const CpuState& state, const std::vector<Delivery>& deliveries);
  // No segment register holds anything but what its descriptor says now.
  void check_caches(const CpuState& state) const;

  // Segments that were found at a new base so far.
  [[nodiscard]] std::uint64_t moves() const { return moves_; }
  // Descriptors and segments that were compared so far.
  [[nodiscard]] std::uint64_t comparisons() const { return comparisons_; }

 private:
  // What of a process may no longer agree.
  struct Doubts {
    std::set<Selector> descriptors;
    std::set<Selector> contents;
    bool moved = false;
  };

  [[nodiscard]] Descriptor global(const CpuState& state, Selector selector) const;
  void follow_processes(const CpuState& state);
  void follow_memory();
  // These two put what has to be placed anew in `arrivals`.
  void follow_ldt(std::uint16_t id, Process& process, const Descriptor& ldt, std::vector<Block>& arrivals);
  void check_descriptors(std::uint16_t id, Process& process, const Descriptor& ldt,
                         std::vector<Block>& arrivals);
  void check_views() const;
  void accept(const Delivery& delivery);
  void check_contents(std::uint16_t id, const Process& process);

  World& world_;
  ShadowMemory& memory_;
  Placement placement_;
  std::map<std::uint16_t, Doubts> doubts_;
  std::uint64_t moves_ = 0;
  std::uint64_t comparisons_ = 0;
};

// As in "base 012400, limit 0FFF, access F3".
std::string describe(Size base, std::uint16_t limit, std::uint8_t access);

}  // namespace seg286::scoreboard
