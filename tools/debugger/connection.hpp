// SPDX-License-Identifier: MIT
// One TCP connection at a time from a debugger on this computer. Ctrl-C ends any wait with a RunError.
// Whatever arrives raises SIGIO, so a handler for that must be in place.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace seg286::gdb {

class Connection {
 public:
  // Listens on 127.0.0.1. Port 0 takes any that is free. Throws RunError.
  explicit Connection(std::uint16_t port);
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;
  ~Connection();

  [[nodiscard]] std::uint16_t port() const { return port_; }
  // Listens if it does not yet. Once a debugger has called, it stops listening and returns true.
  bool accept(bool wait);
  // False once the other end has gone.
  [[nodiscard]] bool open() const { return peer_ >= 0; }
  void close();

  std::string receive(bool wait);
  void send(std::string_view bytes);

 private:
  void listen();
  void hear_caller();

  int listener_ = -1;
  int caller_ = -1;  // Has connected, and said nothing yet.
  int peer_ = -1;
  std::uint16_t port_ = 0;
};

}  // namespace seg286::gdb
