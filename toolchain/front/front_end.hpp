// SPDX-License-Identifier: MIT
// Clang, run as a library with the 286 for its target. Only this folder includes Clang's headers.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "toolchain/ir/model.hpp"

namespace seg286::front {

struct Job {
  std::vector<std::string> arguments;  // as for the clang command, with one source
  compiler::Model model = compiler::Model::kSmall;
  bool plain_keywords = false;  // far, near and huge need no underscores
  bool reuse_segments = true;
};

// Both print Clang's messages on standard error. They throw std::runtime_error if Clang's files are missing.
std::optional<std::string> compile(const Job& job);  // to bitcode; nothing after an error
bool preprocess(const Job& job);                     // to the file that -o names

}  // namespace seg286::front
