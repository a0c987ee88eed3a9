// SPDX-License-Identifier: MIT
// A run whose standard streams are a terminal of its own, at which a test types.
#pragma once

#include <termios.h>

#include <optional>
#include <string>
#include <vector>

#include "support/process.hpp"

namespace seg286::test {

class TerminalRun {
 public:
  // The words follow `seg286 run --check`.
  TerminalRun(const std::vector<std::string>& words, const std::string& folder);
  TerminalRun(const TerminalRun&) = delete;
  TerminalRun& operator=(const TerminalRun&) = delete;
  ~TerminalRun();

  // Reads on until `text` appears after what was last waited for. False if the run ends or hangs first.
  bool shows(const std::string& text);
  void type(const std::string& keys) const;
  void send_signal(int number) const;
  // Waits for the end, and gives the exit status.
  int status();

  [[nodiscard]] termios modes() const;
  [[nodiscard]] const std::string& screen() const { return screen_; }

 private:
  bool read_more();

  int master_;
  int slave_ = -1;
  std::optional<ChildProcess> child_;
  std::string screen_;
  std::size_t seen_ = 0;
};

}  // namespace seg286::test
