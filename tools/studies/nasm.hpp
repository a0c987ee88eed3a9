// SPDX-License-Identifier: MIT
// Runs NASM on text in memory, with limits on its time and its output.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace seg286::study {

// Assembles the three texts as one flat binary. Messages name `path` for lines of `body`, and its folder is
// where %include and incbin look. Throws std::runtime_error with NASM's messages.
std::vector<std::uint8_t> assemble(const std::string& prologue, const std::string& body,
                                   const std::string& epilogue, const std::string& path);

}  // namespace seg286::study
