// SPDX-License-Identifier: MIT
// Ends a run at a point where registers, memory and devices are all that there is to know. It lets the
// processor reach the end of an instruction, keeps it from the next, and waits for the bus and the devices.
// It stands between the processor and the board's observer from the moment that it is made.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "sc_models/board/hardware.hpp"
#include "sc_models/board/saved_cpu.hpp"

namespace seg286 {

class Settler : public Observer {
 public:
  // More than the longest repeated instruction takes on a slow bus.
  static constexpr std::uint64_t kMostClocks = 1U << 24U;

  Settler(Hardware& hardware, Observer& next, Interest interest, std::function<bool()> devices_at_rest);

  // Once the processor has stopped. Nothing if no such point came within kMostClocks.
  [[nodiscard]] std::optional<SavedCpu> result() const { return settled_ ? cpu_ : std::nullopt; }

  void on_bus_cycle(const BusCycle& cycle) override { next_.on_bus_cycle(cycle); }
  void on_events(std::uint16_t events) override { next_.on_events(events); }
  void on_clock() override;

 private:
  [[nodiscard]] bool casts_shadow(const CpuState& before) const;
  void look_for_boundary();

  Hardware& hardware_;
  Processor& processor_;
  Observer& next_;
  std::function<bool()> devices_at_rest_;
  CpuState before_;  // The present instruction.
  std::optional<SavedCpu> cpu_;
  unsigned idle_clocks_ = 0;
  bool settled_ = false;
};

}  // namespace seg286
