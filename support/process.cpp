// SPDX-License-Identifier: MIT
#include "support/process.hpp"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <system_error>

namespace seg286 {

ChildProcess::ChildProcess(Launch launch) {
  std::vector<char*> arguments;
  arguments.reserve(launch.words.size() + 1);
  for (std::string& word : launch.words) arguments.push_back(word.data());
  arguments.push_back(nullptr);

  posix_spawn_file_actions_t actions{};
  posix_spawn_file_actions_init(&actions);
  int stream = 0;
  for (const int fd : {launch.input, launch.output, launch.error}) {
    if (fd != stream) posix_spawn_file_actions_adddup2(&actions, fd, stream);
    ++stream;
  }
  if (!launch.folder.empty()) posix_spawn_file_actions_addchdir_np(&actions, launch.folder.c_str());
  const int error =
      posix_spawnp(&id_, launch.words.at(0).c_str(), &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw std::system_error(error, std::generic_category(), "cannot start " + launch.words[0]);
}

ChildProcess::~ChildProcess() {
  if (status_) return;
  kill(id_, SIGKILL);
  while (!reap(0)) continue;
}

bool ChildProcess::reap(int options) {
  if (status_) return true;
  int status = 0;
  const pid_t ended = waitpid(id_, &status, options);
  if (ended == id_) status_ = WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
  // With SIGCHLD ignored, the system has thrown the status away.
  if (ended < 0 && errno != EINTR) status_ = 0;
  return status_.has_value();
}

int ChildProcess::wait(const std::function<void()>& interrupted) {
  while (!reap(0)) {
    if (interrupted) interrupted();
  }
  return status_.value_or(0);
}

std::optional<int> ChildProcess::poll() {
  reap(WNOHANG);
  return status_;
}

}  // namespace seg286
