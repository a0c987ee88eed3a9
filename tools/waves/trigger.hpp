// SPDX-License-Identifier: MIT
// The event that `run --waves-at` names, and the probe that finds its clocks.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "sc_models/probes/probe.hpp"

namespace seg286 {

class WaveTrigger : public Probe {
 public:
  // With the event's first clock, and its last if that is known yet; if not, once more when it is.
  // A provisional event counts only if no other is found.
  using Found = std::function<void(std::uint64_t first, std::optional<std::uint64_t> last, bool provisional)>;

  // "call:N", "call:NAME", "call:NAME:N", "load", "load:SELECTOR" or "fault". Throws cli::UsageError.
  WaveTrigger(const std::string& text, Found found);

  [[nodiscard]] bool fired() const { return fired_; }
  // For a selector with two readings: the one that a trace would mean, if only that was loaded.
  [[nodiscard]] std::optional<std::uint16_t> stand_in() const {
    return !fired_ && stood_in_ ? printed_selector_ : std::nullopt;
  }

  [[nodiscard]] Interest interest() const override;
  void on_events(Machine& machine, std::uint16_t events) override;
  void on_call_entry(Machine& machine, const SystemCall& call) override;
  void on_call_return(Machine& machine, const SystemCall& call) override;

 private:
  enum class Kind : std::uint8_t { kCall, kLoad, kFault };

  void parse_call(const std::string& text);
  [[nodiscard]] bool is_wanted_load(const Machine& machine) const;

  Found found_;
  Kind kind_ = Kind::kFault;
  std::string call_name_;
  std::uint64_t calls_left_ = 1;
  std::optional<std::uint16_t> selector_, printed_selector_;
  bool stood_in_ = false;
  std::uint64_t fetch_clock_ = 0;
  std::uint64_t ordinal_ = 0;
  bool fired_ = false;
};

}  // namespace seg286
