// SPDX-License-Identifier: MIT
#include "toolchain/driver/workspace.hpp"

#include <fmt/core.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <memory>
#include <mutex>
#include <optional>
#include <thread>

#include "support/process.hpp"
#include "support/scratch_folder.hpp"

namespace seg286::driver {
namespace {

// What the thread that waits for signals shares with the rest.
struct Temporaries {
  std::mutex lock;
  std::optional<ScratchFolder> folder;
  pid_t child = 0;
};

Temporaries& temporaries() {
  static auto* shared = new Temporaries;  // outlives main, as that thread does
  return *shared;
}

// Keeps the lock, so that the main thread neither starts nor reports anything more.
void clean_up_on(sigset_t signals) {
  int number = 0;
  sigwait(&signals, &number);
  temporaries().lock.lock();
  if (const pid_t child = temporaries().child; child != 0 && kill(child, SIGKILL) == 0)
    waitpid(child, nullptr, 0);
  temporaries().folder.reset();
  pthread_sigmask(SIG_UNBLOCK, &signals, nullptr);
  std::signal(number, SIG_DFL);
  std::raise(number);
}

}  // namespace

Workspace::Workspace() {
  sigset_t signals;
  sigemptyset(&signals);
  for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGQUIT}) {
    struct sigaction action{};
    if (sigaction(number, nullptr, &action) == 0 && action.sa_handler != SIG_IGN) sigaddset(&signals, number);
  }
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  std::signal(SIGPIPE, SIG_IGN);
  std::thread(clean_up_on, signals).detach();
}

Workspace::~Workspace() {
  const std::lock_guard guard(temporaries().lock);
  temporaries().folder.reset();
}

std::filesystem::path Workspace::path() {
  const std::lock_guard guard(temporaries().lock);
  if (!temporaries().folder) temporaries().folder.emplace();
  return temporaries().folder->path();
}

// The child inherits the blocked signals, and so ends only through clean_up_on().
int Workspace::run(const std::vector<std::string>& command, const std::string& output) {
  const std::unique_ptr<FILE, int (*)(FILE*)> file(output.empty() ? nullptr : std::fopen(output.c_str(), "w"),
                                                   std::fclose);
  std::unique_lock guard(temporaries().lock);
  std::optional<ChildProcess> child;
  try {
    child.emplace(Launch{command, "", STDIN_FILENO, file == nullptr ? STDOUT_FILENO : fileno(file.get())});
  } catch (const std::system_error& error) {
    throw std::runtime_error(
        fmt::format("cannot run {}: {}; is it installed?", command[0], error.code().message()));
  }
  temporaries().child = child->id();
  guard.unlock();
  const int status = child->wait();
  guard.lock();
  temporaries().child = 0;
  if (status < 0) throw std::runtime_error(command[0] + " ended with " + strsignal(-status));
  return status;
}

}  // namespace seg286::driver
