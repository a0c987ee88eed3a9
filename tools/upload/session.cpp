// SPDX-License-Identifier: MIT
#include "tools/upload/session.hpp"

#include <fmt/core.h>
#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <stdexcept>
#include <system_error>

#include "sc_models/board/settings.hpp"
#include "tools/upload/output_queue.hpp"

namespace seg286::upload {
namespace {

using std::chrono::milliseconds;
using namespace std::string_view_literals;

constexpr std::uint8_t kEscape = 0xFF;
constexpr std::string_view kMagic = "X286";
constexpr std::string_view kHeaderRequest = "\xFFU\x0C\0"sv;
// Longer than a USB converter holds bytes back.
constexpr milliseconds kQuiet{50};
// Far slower than any line, which leaves time for a simulated board.
constexpr milliseconds kPerByte{1};
constexpr milliseconds kForever{-1};

void append_number(std::string& bytes, std::size_t number, unsigned size) {
  for (unsigned index = 0; index < size; ++index) bytes += static_cast<char>(number >> (8 * index));
}

std::string encode(const Program& program) {
  std::string strings;
  for (const auto* list : {&program.arguments, &program.environment}) {
    for (const std::string& text : *list) strings += text + '\0';
  }
  if (strings.size() > UINT16_MAX) {
    throw RunError(exit_status::kCannotLoad, "the arguments and environment are too long");
  }
  std::string bytes;
  append_number(bytes, program.file.size(), 4);
  append_number(bytes, program.personality, 2);
  append_number(bytes, program.arguments.size(), 2);
  append_number(bytes, program.environment.size(), 2);
  append_number(bytes, strings.size(), 2);
  bytes += strings;
  bytes.append(program.file.begin(), program.file.end());

  std::uint16_t sum = 0;
  for (const std::uint8_t byte : bytes) sum = (sum << 1U | sum >> 15U) + byte;
  append_number(bytes, sum, 2);
  return bytes;
}

std::string read_standard_input(std::size_t most) {
  std::string bytes(most, '\0');
  for (;;) {
    const ssize_t count = read(STDIN_FILENO, bytes.data(), most);
    if (count >= 0) return bytes.substr(0, count);
    if (errno != EAGAIN && errno != EINTR) {
      throw std::system_error(errno, std::generic_category(), "cannot read standard input");
    }
    pollfd input{STDIN_FILENO, POLLIN, 0};
    poll(&input, 1, -1);
  }
}

class Session {
 public:
  Session(SerialLine& line, unsigned baud, milliseconds patience, const Program& program)
      : line_(line), baud_(baud), patience_(patience), upload_(encode(program)) {}

  int run() {
    // A program that is still talking can be taken for the break's echo, so one failure proves nothing.
    if (!connect() && !connect()) {
      fail(fmt::format("something answers, but not the kernel at {} baud", baud_));
    }
    try {
      const int status = serve();
      output_.write_all();
      return status;
    } catch (const std::exception&) {
      output_.write_all();
      throw;
    }
  }

 private:
  using Clock = std::chrono::steady_clock;

  [[noreturn]] void fail(const std::string& cause) const {
    throw std::runtime_error(fmt::format("{}: {}", line_.path(), cause));
  }

  // Resets the board. On success the kernel's first request is the next thing to be taken.
  bool connect() {
    line_.set_baud(kBreakBaud);
    line_.write("\0"sv, patience_);
    if (line_.read(patience_).empty()) fail("no answer; is the bitstream loaded, and is this its port?");
    Clock::time_point deadline = Clock::now() + patience_;
    while (!line_.read(kQuiet).empty()) {
      if (Clock::now() > deadline) return false;
    }

    line_.set_baud(baud_);
    line_.write(kMagic, patience_);
    received_.clear();
    deadline = Clock::now() + patience_;
    while ((taken_ = received_.find(kHeaderRequest)) == std::string::npos) {
      if (Clock::now() > deadline) return false;
      received_ += line_.read(kQuiet);
    }
    return true;
  }

  std::uint8_t take() {
    if (taken_ == received_.size()) {
      output_.write_while_idle(line_.fd());
      const bool loaded = sent_ == upload_.size();
      received_ = line_.read(loaded ? kForever : patience_ + kPerByte * static_cast<int>(last_sent_));
      taken_ = 0;
      if (received_.empty()) {
        fail(fmt::format("the board fell silent after {} of the upload's {} bytes", sent_, upload_.size()));
      }
    }
    return received_[taken_++];
  }

  int serve() {
    int stream = STDOUT_FILENO;
    for (;;) {
      const std::uint8_t byte = take();
      if (byte != kEscape) {
        output_.add(stream, static_cast<char>(byte));
        continue;
      }
      switch (const std::uint8_t code = take()) {
        case kEscape:
          output_.add(stream, static_cast<char>(code));
          break;
        case '1':
          stream = STDOUT_FILENO;
          break;
        case '2':
          stream = STDERR_FILENO;
          break;
        case 'U':
          send_upload();
          break;
        case 'I':
          send_input();
          break;
        case 'X':
          return take();
        default:
          fail(fmt::format("unknown request {:02X}h; the line is losing or changing bytes", code));
      }
    }
  }

  void send_upload() {
    last_sent_ = take();
    last_sent_ += take() << 8U;
    if (last_sent_ > upload_.size() - sent_) fail("the board asks for more than the upload holds");
    line_.write(std::string_view(upload_).substr(sent_, last_sent_), patience_);
    sent_ += last_sent_;
  }

  void send_input() {
    const std::size_t most = take();
    output_.write_all();
    const std::string bytes = read_standard_input(most);
    line_.write(static_cast<char>(bytes.size()) + bytes, patience_);
  }

  SerialLine& line_;
  unsigned baud_;
  milliseconds patience_;
  std::string upload_;
  std::size_t sent_ = 0;
  std::size_t last_sent_ = 0;
  std::string received_;
  std::size_t taken_ = 0;
  OutputQueue output_;
};

}  // namespace

int run_program(SerialLine& line, unsigned baud, milliseconds patience, const Program& program) {
  return Session(line, baud, patience, program).run();
}

}  // namespace seg286::upload
