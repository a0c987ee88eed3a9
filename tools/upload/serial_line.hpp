// SPDX-License-Identifier: MIT
// A serial port of the host, raw, with eight data bits and no flow control. Errors are std::runtime_error
// with the port's name and the cause.
#pragma once

#include <chrono>
#include <string>
#include <string_view>
#include <vector>

namespace seg286::upload {

// The rates that set_baud() takes, slowest first.
std::vector<unsigned> baud_rates();
// The rate to which a terminal is set, or 0 for one that is not among those.
unsigned baud_of_terminal(int fd);

class SerialLine {
 public:
  // Keeps the port from other SerialLines.
  explicit SerialLine(std::string path);
  ~SerialLine();
  SerialLine(const SerialLine&) = delete;
  SerialLine& operator=(const SerialLine&) = delete;

  const std::string& path() const { return path_; }
  int fd() const { return fd_; }

  // Also drops whatever is waiting in either direction.
  void set_baud(unsigned baud);
  // Throws if the port takes nothing for as long as `patience`.
  void write(std::string_view bytes, std::chrono::milliseconds patience);
  // What has arrived, or nothing once `patience` is over.
  std::string read(std::chrono::milliseconds patience);

 private:
  bool wait_for(short event, std::chrono::milliseconds patience) const;

  std::string path_;
  int fd_;
};

}  // namespace seg286::upload
