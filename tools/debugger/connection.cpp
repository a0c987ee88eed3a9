// SPDX-License-Identifier: MIT
#include "tools/debugger/connection.hpp"

#include <fmt/core.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <utility>

#include "sc_models/board/settings.hpp"
#include "sc_models/board/signals.hpp"

namespace seg286::gdb {
namespace {

// The time limit only closes the gap between the check for a signal and the wait.
void await(int fd, short events) {
  constexpr int kMilliseconds = 200;
  pollfd request{fd, events, 0};
  do {
    throw_if_signalled();
  } while (poll(&request, 1, kMilliseconds) <= 0);
}

void enable(int fd, int level, int option) {
  const int on = 1;
  setsockopt(fd, level, option, &on, sizeof on);
}

}  // namespace

Connection::Connection(std::uint16_t port)
    : listener_(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0)) {
  sockaddr_in address{};
  address.sin_family = AF_INET;
  address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  address.sin_port = htons(port);
  auto* const generic = reinterpret_cast<sockaddr*>(&address);
  socklen_t size = sizeof address;
  if (listener_ >= 0) enable(listener_, SOL_SOCKET, SO_REUSEADDR);
  if (listener_ < 0 || bind(listener_, generic, size) != 0 || listen(listener_, 1) != 0 ||
      getsockname(listener_, generic, &size) != 0) {
    const std::string cause = std::strerror(errno);
    if (listener_ >= 0) ::close(listener_);
    throw RunError(exit_status::kFailure, fmt::format("cannot listen on 127.0.0.1:{}: {}", port, cause));
  }
  port_ = ntohs(address.sin_port);
}

Connection::~Connection() {
  close();
  if (listener_ >= 0) ::close(listener_);
}

void Connection::accept() {
  while (!open()) {
    await(listener_, POLLIN);
    peer_ = accept4(listener_, nullptr, nullptr, SOCK_CLOEXEC | SOCK_NONBLOCK);
    if (!open() && errno != EAGAIN && errno != EINTR && errno != ECONNABORTED) {
      throw RunError(exit_status::kFailure,
                     fmt::format("cannot accept a debugger: {}", std::strerror(errno)));
    }
    if (!open()) continue;
    // A script that tries whether the port is open yet, or a web browser, must not use up the one connection.
    await(peer_, POLLIN);
    char first = 0;
    if (recv(peer_, &first, 1, MSG_PEEK) != 1 || (first != '+' && first != '$' && first != '\x03')) close();
  }
  enable(peer_, IPPROTO_TCP, TCP_NODELAY);
  ::close(std::exchange(listener_, -1));
}

void Connection::close() {
  if (open()) ::close(std::exchange(peer_, -1));
}

std::string Connection::receive(bool wait) {
  if (!open()) return "";
  if (wait) await(peer_, POLLIN);
  std::array<char, 1024> bytes{};
  const ssize_t count = recv(peer_, bytes.data(), bytes.size(), 0);
  if (count > 0) return {bytes.data(), static_cast<std::size_t>(count)};
  if (count == 0 || (errno != EAGAIN && errno != EINTR)) close();
  return "";
}

void Connection::send(std::string_view bytes) {
  while (open() && !bytes.empty()) {
    const ssize_t count = ::send(peer_, bytes.data(), bytes.size(), MSG_NOSIGNAL);
    if (count >= 0) {
      bytes.remove_prefix(count);
    } else if (errno == EAGAIN || errno == EINTR) {
      await(peer_, POLLOUT);
    } else {
      close();
    }
  }
}

}  // namespace seg286::gdb
