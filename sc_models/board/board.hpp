// SPDX-License-Identifier: MIT
// The whole SystemC board behind a plain C++ face. A board runs once. A process may build any number of
// them, one after the other and on one thread, because each has a SystemC kernel of its own.
#pragma once

#include <memory>

#include "sc_models/board/machine.hpp"
#include "sc_models/devices/io_device.hpp"
#include "sc_models/devices/wiring.hpp"
#include "sc_models/probes/probe.hpp"

namespace seg286 {

class CallTracker;
class ProcessWatch;

class Board {
 public:
  // Throws RunError for a program or ROM that is missing or cannot be loaded.
  explicit Board(RunSettings settings);
  Board(const Board&) = delete;
  Board& operator=(const Board&) = delete;
  ~Board();

  // Usable before the run, to load memory, and after it, to read memory and registers.
  Machine& machine();
  // Both must outlive the run.
  void attach(Probe& probe);
  void attach(IoDevice& device);
  // For a device that needs more than one range of ports.
  Wiring& wiring();
  Motherboard& motherboard() { return *board_; }

  RunResult run();

 private:
  std::unique_ptr<Motherboard> board_;
  std::unique_ptr<CallTracker> calls_;
  std::unique_ptr<ProcessWatch> processes_;
};

}  // namespace seg286
