// SPDX-License-Identifier: MIT
// The compiler's temporary folder. It is made when it is first needed, and is removed even if the command
// is interrupted.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace seg286::driver {

// There is at most one at a time.
class Workspace {
 public:
  Workspace();
  ~Workspace();
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;

  std::filesystem::path path();

  // Runs a program, with its standard output in a file if one is named, and returns its exit status.
  // Throws std::runtime_error if it is missing or is killed.
  int run(const std::vector<std::string>& command, const std::string& output = "");
};

}  // namespace seg286::driver
