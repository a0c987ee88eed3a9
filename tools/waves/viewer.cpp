// SPDX-License-Identifier: MIT
#include "tools/waves/viewer.hpp"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <vector>

#include "sc_models/board/settings.hpp"
#include "sc_models/board/signals.hpp"
#include "support/data_dir.hpp"

namespace seg286 {

void view_waves(const std::string& waves_path, const std::string& layout) {
  std::vector<std::string> words{"gtkwave",
                                 "--dump=" + std::filesystem::absolute(waves_path).string(),
                                 "--save=" + (data_dir() / "waves" / (layout + ".gtkw")).string(),
                                 "--rcvar=do_initial_zoom_fit yes",
                                 "--rcvar=splash_disable yes",
                                 "--rcvar=hier_max_level 2"};
  std::vector<char*> arguments;
  arguments.reserve(words.size() + 1);
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);

  // Standard output is the guest's alone.
  posix_spawn_file_actions_t actions{};
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
  pid_t child = 0;
  const int error = posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) {
    throw RunError(exit_status::kFailure,
                   std::string("cannot start gtkwave (Debian's package gtkwave): ") + std::strerror(error));
  }
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) kill(child, SIGTERM);
  throw_if_signalled();
  if (status != 0) throw RunError(exit_status::kFailure, "gtkwave failed; it needs a display");
}

}  // namespace seg286
