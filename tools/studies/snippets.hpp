// SPDX-License-Identifier: MIT
// A user's own assembly file as a snippet.
#pragma once

#include "tools/studies/stopwatch.hpp"

namespace seg286::study {

// Throws std::runtime_error if the file cannot be read.
Snippet read_snippet(const std::string& path, bool protected_mode, const Request& request);

}  // namespace seg286::study
