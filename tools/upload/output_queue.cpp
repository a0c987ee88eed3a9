// SPDX-License-Identifier: MIT
#include "tools/upload/output_queue.hpp"

#include <poll.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <climits>
#include <system_error>

namespace seg286::upload {

// A pipe that is ready takes PIPE_BUF bytes without blocking.
void OutputQueue::add(int fd, char byte) {
  if (pieces_.empty() || pieces_.back().fd != fd || pieces_.back().bytes.size() == PIPE_BUF) {
    pieces_.push_back({fd, {}});
  }
  pieces_.back().bytes += byte;
}

void OutputQueue::write_while_idle(int line_fd) {
  while (!pieces_.empty()) {
    Piece& piece = pieces_.front();
    std::array<pollfd, 2> watched{{{piece.fd, POLLOUT, 0}, {line_fd, POLLIN, 0}}};
    poll(watched.data(), watched.size(), -1);
    if (watched[0].revents != 0) {
      const ssize_t count = write(piece.fd, piece.bytes.data(), piece.bytes.size());
      if (count >= 0) {
        piece.bytes.erase(0, count);
      } else if (errno != EAGAIN && errno != EINTR) {
        throw std::system_error(errno, std::generic_category(), "cannot write the program's output");
      }
      if (piece.bytes.empty()) pieces_.pop_front();
    } else if (watched[1].revents != 0) {
      return;
    }
  }
}

}  // namespace seg286::upload
