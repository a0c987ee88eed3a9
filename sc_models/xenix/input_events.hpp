// SPDX-License-Identifier: MIT
// Waits for the host's input on the kernel's behalf, and interrupts it when input or Ctrl-C has come.
//
// A pipe is waited for with the board stopped, so that clock counts do not depend on when its bytes arrive.
// Only if something else could go on, and the pipe stays silent, does simulated time run while it is watched.
#pragma once

#include <cstdint>
#include <set>

#include "sc_models/devices/wiring.hpp"

namespace seg286::host {

class InputEvents {
 public:
  explicit InputEvents(Wiring& wiring);
  InputEvents(const InputEvents&) = delete;
  InputEvents& operator=(const InputEvents&) = delete;
  ~InputEvents();

  // Whether a read would go ahead. `alone` says that nothing else can happen on the board.
  bool has_input(int descriptor, bool alone);
  // Input there will be an event.
  void watch(int descriptor);
  // So will Ctrl-C, from now on.
  void watch_interrupt_key();

  // The kernel is about to halt until an event or the tick `deadline`, which is 0 if there is none. Waits on
  // the host for as long as that should take. False if no event can come.
  bool await(bool reading, std::uint32_t deadline);
  // The bits of host_protocol.hpp, each given once.
  std::uint16_t take();

 private:
  void look();
  void keep_looking();

  Wiring& wiring_;
  Line interrupt_;
  Timer& timer_;
  std::set<int> watched_;
  bool key_watched_ = false;
  bool silent_ = false;  // The pipe has had nothing since patience ran out.
  std::uint16_t events_ = 0;
};

}  // namespace seg286::host
