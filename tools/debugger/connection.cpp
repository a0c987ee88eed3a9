// SPDX-License-Identifier: MIT
#include "tools/debugger/connection.hpp"

#include <fcntl.h>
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
void await(const std::array<int, 2>& fds, short events) {
  constexpr int kMilliseconds = 200;
  std::array<pollfd, 2> requests{{{fds[0], events, 0}, {fds[1], events, 0}}};
  do {
    throw_if_signalled();
  } while (poll(requests.data(), requests.size(), kMilliseconds) <= 0);
}

void announce_input(int fd) {
  fcntl(fd, F_SETOWN, getpid());
  fcntl(fd, F_SETFL, O_NONBLOCK | O_ASYNC);
}

void discard(int& fd) {
  if (fd >= 0) ::close(std::exchange(fd, -1));
}

void enable(int fd, int level, int option) {
  const int on = 1;
  setsockopt(fd, level, option, &on, sizeof on);
}

}  // namespace

Connection::Connection(std::uint16_t port) : port_(port) { listen(); }

void Connection::listen() {
  listener_ = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
  sockaddr_in address{};
  address.sin_family = AF_INET;
  address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  address.sin_port = htons(port_);
  auto* const generic = reinterpret_cast<sockaddr*>(&address);
  socklen_t size = sizeof address;
  if (listener_ >= 0) enable(listener_, SOL_SOCKET, SO_REUSEADDR);
  if (listener_ < 0 || bind(listener_, generic, size) != 0 || ::listen(listener_, 1) != 0 ||
      getsockname(listener_, generic, &size) != 0) {
    const std::string cause = std::strerror(errno);
    discard(listener_);
    throw RunError(exit_status::kFailure, fmt::format("cannot listen on 127.0.0.1:{}: {}", port_, cause));
  }
  port_ = ntohs(address.sin_port);
  announce_input(listener_);
}

Connection::~Connection() {
  for (int* fd : {&peer_, &caller_, &listener_}) discard(*fd);
}

bool Connection::accept(bool wait) {
  if (listener_ < 0) listen();
  for (hear_caller(); wait && !open(); hear_caller()) await({listener_, caller_}, POLLIN);
  if (!open()) return false;
  enable(peer_, IPPROTO_TCP, TCP_NODELAY);
  discard(listener_);
  return true;
}

// A script that tries whether the port is open yet, or a web browser, must not use up the one connection.
void Connection::hear_caller() {
  if (caller_ >= 0) {
    char first = 0;
    const ssize_t count = recv(caller_, &first, 1, MSG_PEEK);
    if (count == 1 && (first == '+' || first == '$' || first == '\x03')) {
      peer_ = std::exchange(caller_, -1);
      return;
    }
    if (count >= 0 || (errno != EAGAIN && errno != EINTR)) discard(caller_);
  }
  const int next = accept4(listener_, nullptr, nullptr, SOCK_CLOEXEC | SOCK_NONBLOCK);
  if (next < 0) {
    if (errno == EAGAIN || errno == EINTR || errno == ECONNABORTED) return;
    throw RunError(exit_status::kFailure, fmt::format("cannot accept a debugger: {}", std::strerror(errno)));
  }
  discard(caller_);
  caller_ = next;
  announce_input(caller_);
  hear_caller();
}

void Connection::close() { discard(peer_); }

std::string Connection::receive(bool wait) {
  if (!open()) return "";
  if (wait) await({peer_, -1}, POLLIN);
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
      await({peer_, -1}, POLLOUT);
    } else {
      close();
    }
  }
}

}  // namespace seg286::gdb
