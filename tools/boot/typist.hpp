// SPDX-License-Identifier: MIT
// Presses keys, in simulated time, each once the guest has read the one before.
#pragma once

#include <algorithm>
#include <deque>

#include "sc_models/at/at_board.hpp"
#include "tools/boot/keys.hpp"

namespace seg286::boot {

class Typist {
 public:
  static constexpr Picoseconds kPace = 5 * kMillisecond;

  explicit Typist(AtBoard& board)
      : controller_(board.keyboard_controller()),
        alarm_(board.time(), Timer::Effect::kInterrupt, [this] { move(); }) {}

  void type(const KeyMoves& moves) {
    moves_.insert(moves_.end(), moves.begin(), moves.end());
    if (!moves_.empty() && !alarm_.pending()) alarm_.set_after(kPace);
  }
  [[nodiscard]] bool busy() const { return alarm_.pending(); }
  [[nodiscard]] bool has_pressed_all() const {
    return std::none_of(moves_.begin(), moves_.end(), [](const KeyMove& move) { return move.down; });
  }

 private:
  void move() {
    if (moves_.empty()) return;
    alarm_.set_after(kPace);
    if (!controller_.ready_for_key()) return;
    controller_.keyboard().move_key(moves_.front().code, moves_.front().down);
    moves_.pop_front();
  }

  KeyboardController& controller_;
  Alarm alarm_;
  std::deque<KeyMove> moves_;
};

}  // namespace seg286::boot
