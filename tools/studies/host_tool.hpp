// SPDX-License-Identifier: MIT
// Runs an assembler or a compiler for a study, with no input, and keeps what it says.
#pragma once

#include <sys/resource.h>

#include <map>
#include <string>
#include <vector>

namespace seg286::study {

struct ToolResult {
  int status = 0;        // Minus the signal, if one killed it.
  std::string messages;  // The start of its output, without the last line's end.
};

// It starts in `folder`, or here if that is empty. `limits` are by RLIMIT_ number. Throws std::system_error
// if the tool cannot be started.
ToolResult run_tool(const std::vector<std::string>& words, const std::string& folder,
                    const std::map<int, rlim_t>& limits);

// At most so many bytes from the start of a file; none if it is missing.
std::string read_start(const std::string& path, std::size_t most);

}  // namespace seg286::study
