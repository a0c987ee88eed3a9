// SPDX-License-Identifier: MIT
// The program's output on its way to ours. The line has no flow control, so it must be read on even while a
// pager keeps the output waiting.
#pragma once

#include <deque>
#include <string>

namespace seg286::upload {

class OutputQueue {
 public:
  void add(int fd, char byte);
  // Writes until `line_fd` can be read or nothing is left. Throws std::runtime_error if a write fails.
  void write_while_idle(int line_fd);
  void write_all() { write_while_idle(-1); }

 private:
  struct Piece {
    int fd;
    std::string bytes;
  };
  std::deque<Piece> pieces_;
};

}  // namespace seg286::upload
