// SPDX-License-Identifier: MIT
// The probe that every board has. It remembers the latest fault as the observation port showed it.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "sc_models/probes/disassemble.hpp"
#include "sc_models/probes/probe.hpp"

namespace seg286 {

class FaultWatch : public Probe {
 public:
  using PlaceOf = std::function<std::string(std::uint16_t selector, std::uint16_t ip, unsigned cpl)>;

  [[nodiscard]] Interest interest() const override;
  void on_events(Machine& machine, std::uint16_t events) override;

  [[nodiscard]] bool has_fault() const { return fault_.has_value(); }
  // The fault whose handler is running, in words: what, where, and why the core refused.
  [[nodiscard]] std::string describe(const PlaceOf& place_of) const;

 private:
  struct RefusedAccess {
    Segment segment;
    std::uint16_t offset;
  };
  struct Fault {
    std::uint64_t clock;
    std::uint8_t vector;
    std::uint16_t error_code;
    std::uint16_t ip;
    CpuState state;
    std::array<std::uint8_t, 15> code;
    std::optional<RefusedAccess> access;
    bool delivered;
  };

  [[nodiscard]] std::string cause() const;

  std::optional<RefusedAccess> refused_;
  std::optional<Fault> fault_;
};

}  // namespace seg286
