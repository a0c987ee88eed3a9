// SPDX-License-Identifier: MIT
#include "tools/upload/serial_line.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/file.h>
#include <termios.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <map>
#include <stdexcept>
#include <utility>

namespace seg286::upload {
namespace {

const std::map<unsigned, speed_t>& speeds() {
  static const std::map<unsigned, speed_t> table{
      {9600, B9600},     {38400, B38400},   {57600, B57600},   {115200, B115200}, {230400, B230400},
      {460800, B460800}, {500000, B500000}, {576000, B576000}, {921600, B921600}, {1000000, B1000000}};
  return table;
}

[[noreturn]] void fail_on_port(const std::string& path, const char* cause) {
  throw std::runtime_error(fmt::format("{}: {}", path, cause));
}

bool worth_retrying() { return errno == EAGAIN || errno == EINTR; }

}  // namespace

std::vector<unsigned> baud_rates() {
  std::vector<unsigned> rates;
  for (const auto& [rate, speed] : speeds()) rates.push_back(rate);
  return rates;
}

unsigned baud_of_terminal(int fd) {
  termios settings{};
  if (tcgetattr(fd, &settings) != 0) return 0;
  for (const auto& [rate, speed] : speeds()) {
    if (speed == cfgetospeed(&settings)) return rate;
  }
  return 0;
}

SerialLine::SerialLine(std::string path)
    : path_(std::move(path)), fd_(open(path_.c_str(), O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)) {
  if (fd_ < 0) fail_on_port(path_, std::strerror(errno));
  const bool is_port = isatty(fd_) != 0;
  if (!is_port || flock(fd_, LOCK_EX | LOCK_NB) != 0) {
    close(fd_);
    fail_on_port(path_, is_port ? "another program is using this port" : "not a serial port");
  }
}

SerialLine::~SerialLine() { close(fd_); }

void SerialLine::set_baud(unsigned baud) {
  termios settings{};
  settings.c_cflag = CS8 | CREAD | CLOCAL;
  settings.c_cc[VMIN] = 1;
  cfsetspeed(&settings, speeds().at(baud));
  if (tcsetattr(fd_, TCSANOW, &settings) != 0 || tcflush(fd_, TCIOFLUSH) != 0) {
    fail_on_port(path_, std::strerror(errno));
  }
  if (baud_of_terminal(fd_) != baud) fail_on_port(path_, fmt::format("cannot run at {} baud", baud).c_str());
}

bool SerialLine::wait_for(short event, std::chrono::milliseconds patience) const {
  pollfd port{fd_, event, 0};
  return poll(&port, 1, static_cast<int>(patience.count())) != 0;
}

void SerialLine::write(std::string_view bytes, std::chrono::milliseconds patience) {
  while (!bytes.empty()) {
    if (!wait_for(POLLOUT, patience)) fail_on_port(path_, "the port takes no more bytes");
    const ssize_t count = ::write(fd_, bytes.data(), bytes.size());
    if (count >= 0) {
      bytes.remove_prefix(count);
    } else if (!worth_retrying()) {
      fail_on_port(path_, "the port has gone away");
    }
  }
}

std::string SerialLine::read(std::chrono::milliseconds patience) {
  std::array<char, 4096> block{};
  while (wait_for(POLLIN, patience)) {
    const ssize_t count = ::read(fd_, block.data(), block.size());
    if (count > 0) return {block.data(), static_cast<std::size_t>(count)};
    if (count == 0 || !worth_retrying()) fail_on_port(path_, "the port has gone away");
  }
  return {};
}

}  // namespace seg286::upload
