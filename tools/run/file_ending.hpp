// SPDX-License-Identifier: MIT
// Chooses an output format by a file's ending.
#pragma once

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <string>

#include "support/cli/options.hpp"

namespace seg286 {

// Whether `path` ends in `other`. No ending at all, as in /dev/stderr, means `usual`; a third one is refused.
inline bool has_other_ending(const std::string& path, const std::string& usual, const std::string& other) {
  std::string ending = std::filesystem::path(path).extension();
  std::transform(ending.begin(), ending.end(), ending.begin(),
                 [](unsigned char c) { return std::tolower(c); });
  if (path.empty() || (!ending.empty() && ending != usual && ending != other)) {
    throw cli::UsageError("'" + path + "' must end in " + usual + " or " + other);
  }
  return ending == other;
}

}  // namespace seg286
