// SPDX-License-Identifier: MIT
// The 80287 as the PC/AT wires it. Its ERROR does not reach the processor: it raises IRQ 13, and holds BUSY
// until port F0h is written. A write to F1h resets the chip.
#pragma once

#include <utility>

#include "sc_models/x87/saved_state.hpp"

namespace seg286 {

class CoprocessorSocket {
 public:
  CoprocessorSocket(Wiring& wiring, Line interrupt)
      : interrupt_(std::move(interrupt)),
        latch_(wiring.line(Wiring::Input::kBusy)),
        chip_(wiring, {wiring.line(Wiring::Input::kBusy), [this](bool level) { follow_error(level); },
                       wiring.line(Wiring::Input::kPereq)}) {
    wiring.map_byte_ports({0xF0, 2, [](unsigned /*offset*/) { return 0xFF; },
                           [this](unsigned offset, std::uint8_t /*value*/) {
                             set_latch(false);
                             if (offset == 1) chip_.reset();
                           }});
  }
  CoprocessorSocket(const CoprocessorSocket&) = delete;
  CoprocessorSocket& operator=(const CoprocessorSocket&) = delete;

  [[nodiscard]] bool at_rest() const { return x87::at_rest(chip_); }

  void state(const Archive& archive) {
    x87::state(archive, chip_);
    archive.field("busy_latched", latched_);
    set_latch(latched_);
  }

 private:
  void follow_error(bool level) {
    if (level) set_latch(true);
    interrupt_(level);
  }
  void set_latch(bool level) {
    latched_ = level;
    latch_(level);
  }

  Line interrupt_, latch_;
  bool latched_ = false;
  x87::Coprocessor chip_;
};

}  // namespace seg286
