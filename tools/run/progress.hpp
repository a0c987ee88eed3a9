// SPDX-License-Identifier: MIT
// The line on the terminal that shows that a long run is alive.
#pragma once

#include <fmt/core.h>

#include <chrono>
#include <limits>

#include "sc_models/board/output_file.hpp"
#include "sc_models/probes/probe.hpp"

namespace seg286 {

class Progress : public Probe {
 public:
  [[nodiscard]] Interest interest() const override { return {}; }

  void on_poll(Machine& machine) override {
    const auto now = Time::now();
    if (now < next_) return;
    next_ = now + std::chrono::milliseconds(250);
    const double millions = static_cast<double>(machine.clock()) / 1e6;
    const std::uint64_t limit = machine.settings().max_clocks;
    const std::string goal = limit == std::numeric_limits<std::uint64_t>::max()
                                 ? ""
                                 : fmt::format(" of {:.1f}", static_cast<double>(limit) / 1e6);
    show_status(fmt::format("seg286: {:.1f}{} million clocks, {:.1f} million a second", millions, goal,
                            millions / std::chrono::duration<double>(now - start_).count()));
  }

  void on_finish(Machine& /*machine*/, const RunResult& /*result*/) override { show_status(""); }

 private:
  using Time = std::chrono::steady_clock;

  Time::time_point start_ = Time::now();
  Time::time_point next_ = start_ + std::chrono::seconds(1);
};

}  // namespace seg286
