// SPDX-License-Identifier: MIT
// The one way to start another program on the host. No shell stands in between.
#pragma once

#include <sys/types.h>

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace seg286 {

struct Launch {
  std::vector<std::string> words;  // The first is looked up on PATH.
  std::string folder{};            // Where it starts, if not here.
  // Our descriptors that become its standard streams.
  int input = 0;
  int output = 1;
  int error = 2;
};

class ChildProcess {
 public:
  // Throws std::system_error, "cannot start NAME: CAUSE".
  explicit ChildProcess(Launch launch);
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  // Kills a child that has not been waited for.
  ~ChildProcess();

  [[nodiscard]] pid_t id() const { return id_; }
  // Its exit status, or minus the signal that killed it. `interrupted` is called when a signal of ours breaks
  // into the wait, which then goes on.
  int wait(const std::function<void()>& interrupted = {});
  // The same if it has ended, without waiting.
  std::optional<int> poll();

 private:
  bool reap(int options);

  pid_t id_ = 0;
  std::optional<int> status_;
};

}  // namespace seg286
