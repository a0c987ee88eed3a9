// SPDX-License-Identifier: MIT
#include "tools/boot/terminal.hpp"

#include <fmt/core.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>

#include "sc_models/at/screen_text.hpp"
#include "sc_models/board/output_file.hpp"

namespace seg286::boot {
namespace {

constexpr char kCommandKey = '\x1D';
// The alternate screen, with no wrapping of lines, and back.
constexpr std::string_view kEnterScreen = "\033[?1049h\033[?7l",
                           kLeaveScreen = "\033[0m\033[?7h\033[?25h\033[?1049l";

unsigned terminal_rows() {
  winsize size{};
  return ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_row != 0 ? size.ws_row : 26;
}

}  // namespace

bool Terminal::available() {
  const pid_t foreground = isatty(STDIN_FILENO) != 0 ? tcgetpgrp(STDIN_FILENO) : 0;
  return isatty(STDOUT_FILENO) != 0 && (foreground < 0 || foreground == getpgrp());
}

Terminal::Terminal(AtBoard& board, FloppyShelf& shelf, bool takes_keys)
    : board_(board), shelf_(shelf), takes_keys_(takes_keys), typist_(board) {}

// Not before the first poll, so that what is said at the start can be read.
void Terminal::enter() {
  entered_ = true;
  termios modes{};
  if (takes_keys_ && tcgetattr(STDIN_FILENO, &modes) == 0) {
    former_modes_ = modes;
    cfmakeraw(&modes);
    modes.c_oflag = former_modes_->c_oflag;
    tcsetattr(STDIN_FILENO, TCSANOW, &modes);
  }
  write_all(STDOUT_FILENO, kEnterScreen, "standard output");
}

void Terminal::leave() {
  if (!std::exchange(entered_, false)) return;
  if (former_modes_) tcsetattr(STDIN_FILENO, TCSAFLUSH, &*former_modes_);
  // The terminal may be gone.
  [[maybe_unused]] const ssize_t written = ::write(STDOUT_FILENO, kLeaveScreen.data(), kLeaveScreen.size());
}

void Terminal::on_poll(Machine& /*machine*/) {
  if (!entered_) enter();
  if (takes_keys_) read_keys();
  last_poll_ = Time::now();
  if (last_poll_ < next_paint_) return;
  next_paint_ = last_poll_ + std::chrono::milliseconds(40);
  write_all(STDOUT_FILENO, painter_.paint(board_.screen(), terminal_rows(), status(), mode_ != Mode::kGuest),
            "standard output");
}

void Terminal::on_finish(Machine& /*machine*/, const RunResult& /*result*/) {
  leave();
  std::string text = text_of(board_.screen());
  text.erase(text.find_last_not_of('\n') + 1);
  if (!text.empty()) write_all(STDOUT_FILENO, text + "\n", "standard output");
}

// Waits for as long as simulated time is ahead.
void Terminal::read_keys() {
  const std::chrono::duration<double, std::micro> simulated(Motherboard::kPollClocks /
                                                            board_.settings().board.clock_mhz);
  const auto ahead =
      std::chrono::duration_cast<std::chrono::milliseconds>(last_poll_ + simulated - Time::now());
  pollfd input{STDIN_FILENO, POLLIN, 0};
  if (poll(&input, 1, static_cast<int>(std::max<std::int64_t>(ahead.count(), 0))) <= 0) return;
  std::array<char, 256> bytes{};
  const std::ptrdiff_t count = board_.read_stream(STDIN_FILENO, bytes.data(), bytes.size());
  if (count <= 0) return board_.stop(exit_status::kSignal + SIGHUP, "the terminal was closed");
  take({bytes.data(), static_cast<std::size_t>(count)});
}

void Terminal::take(std::string_view bytes) {
  while (!bytes.empty()) {
    if (mode_ == Mode::kMessage) mode_ = Mode::kGuest;
    const std::size_t for_guest = mode_ == Mode::kGuest ? std::min(bytes.find(kCommandKey), bytes.size()) : 0;
    typist_.type(keys_of_terminal(bytes.substr(0, for_guest)));
    bytes.remove_prefix(for_guest);
    if (bytes.empty()) return;
    if (mode_ == Mode::kGuest) {
      mode_ = Mode::kCommand;
    } else {
      mode_ == Mode::kCommand ? obey(bytes[0]) : edit_name(bytes[0]);
    }
    bytes.remove_prefix(1);
  }
}

void Terminal::obey(char command) {
  mode_ = command == 'f' ? Mode::kFloppyName : Mode::kGuest;
  text_.clear();
  if (command == 'q') board_.stop(0, "");
  if (command == 'd') typist_.type(keys_of_text("\\{Ctrl+Alt+Del}"));
  if (command == kCommandKey) typist_.type(keys_of_terminal({&kCommandKey, 1}));
}

void Terminal::edit_name(char character) {
  if (character == '\r' || character == '\n') {
    mode_ = Mode::kMessage;
    try {
      board_.insert(shelf_.take(text_));
      text_ = text_.empty() ? "The drive is empty" : text_ + " is in the drive";
    } catch (const RunError& error) {
      text_ = error.what();
    }
  } else if (character == '\x7F' || character == '\b') {
    // All bytes of the last character.
    while (text_.size() > 1 && (text_.back() & 0xC0) == 0x80) text_.pop_back();
    if (!text_.empty()) text_.pop_back();
  } else if (static_cast<unsigned char>(character) < ' ') {
    mode_ = Mode::kGuest;
  } else {
    text_ += character;
  }
}

std::string Terminal::status() const {
  if (mode_ == Mode::kCommand) return "q quit   f change the floppy   d Ctrl-Alt-Del   Ctrl-] itself ";
  if (mode_ == Mode::kFloppyName) return "Floppy image (none empties the drive): " + text_;
  if (mode_ == Mode::kMessage) return text_;
  return fmt::format("{:.1f} s   {}", static_cast<double>(board_.time().now()) / (1000 * kMillisecond),
                     takes_keys_ ? "Ctrl-] for commands" : "Ctrl-C stops the run");
}

}  // namespace seg286::boot
