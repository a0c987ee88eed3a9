// SPDX-License-Identifier: MIT
// The PC/AT's screen and keyboard on the user's terminal. Ctrl-] leads to the simulator's own commands.
#pragma once

#include <termios.h>

#include <chrono>
#include <optional>
#include <string>

#include "tools/boot/floppy_shelf.hpp"
#include "tools/boot/screen_painter.hpp"
#include "tools/boot/typist.hpp"

namespace seg286::boot {

class Terminal : public Probe {
 public:
  // Whether standard input and output are a terminal that we may use.
  static bool available();

  // If it `takes_keys`, the machine also runs no faster than a real one.
  Terminal(AtBoard& board, FloppyShelf& shelf, bool takes_keys);
  ~Terminal() override { leave(); }

  [[nodiscard]] Interest interest() const override { return {}; }
  void on_poll(Machine& machine) override;
  void on_finish(Machine& machine, const RunResult& result) override;

 private:
  using Time = std::chrono::steady_clock;
  enum class Mode : std::uint8_t { kGuest, kCommand, kFloppyName, kMessage };

  void enter();
  void leave();
  void read_keys();
  void take(std::string_view bytes);
  void obey(char command);
  void edit_name(char character);
  [[nodiscard]] std::string status() const;

  AtBoard& board_;
  FloppyShelf& shelf_;
  bool takes_keys_;
  Typist typist_;
  ScreenPainter painter_;
  bool entered_ = false;
  std::optional<termios> former_modes_;
  Mode mode_ = Mode::kGuest;
  std::string text_;  // The name being typed, or the message.
  Time::time_point next_paint_{}, last_poll_{};
};

}  // namespace seg286::boot
