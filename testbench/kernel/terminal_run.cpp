// SPDX-License-Identifier: MIT
#include "testbench/kernel/terminal_run.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdlib>
#include <stdexcept>

#include "support/testing/files.hpp"

namespace seg286::test {

TerminalRun::TerminalRun(const std::vector<std::string>& words, const std::string& folder)
    : master_(::posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC)) {
  if (master_ >= 0 && ::unlockpt(master_) == 0)
    slave_ = ::open(::ptsname(master_), O_RDWR | O_NOCTTY | O_CLOEXEC);
  if (slave_ < 0) throw std::runtime_error("cannot open a pseudo-terminal");
  // Only a controlling terminal turns keys into signals.
  Launch launch{{"setsid", "--ctty", build_path("seg286"), "run", "--check"}, folder, slave_, slave_, slave_};
  launch.words.insert(launch.words.end(), words.begin(), words.end());
  child_.emplace(launch);
}

TerminalRun::~TerminalRun() {
  child_.reset();
  ::close(slave_);
  ::close(master_);
}

// False once the run has ended, or has been silent for far longer than any should be.
bool TerminalRun::read_more() {
  constexpr int kSliceMs = 50, kMostSlices = 2400;
  for (int slice = 0; slice < kMostSlices; ++slice) {
    const bool ended = child_->poll().has_value();
    pollfd output{master_, POLLIN, 0};
    if (::poll(&output, 1, kSliceMs) > 0) {
      std::array<char, 4096> bytes{};
      const ssize_t count = ::read(master_, bytes.data(), bytes.size());
      if (count > 0) screen_.append(bytes.data(), count);
      return count > 0;
    }
    if (ended) break;
  }
  return false;
}

bool TerminalRun::shows(const std::string& text) {
  while (screen_.find(text, seen_) == std::string::npos) {
    if (!read_more()) return false;
  }
  seen_ = screen_.find(text, seen_) + text.size();
  return true;
}

void TerminalRun::type(const std::string& keys) const {
  if (::write(master_, keys.data(), keys.size()) < 0) throw std::runtime_error("cannot type at the terminal");
}

void TerminalRun::send_signal(int number) const { ::kill(child_->id(), number); }

int TerminalRun::status() {
  while (read_more()) {
  }
  if (!child_->poll()) send_signal(SIGKILL);
  return child_->wait();
}

termios TerminalRun::modes() const {
  termios modes{};
  ::tcgetattr(master_, &modes);
  return modes;
}

}  // namespace seg286::test
