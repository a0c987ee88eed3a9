// SPDX-License-Identifier: MIT
// Turns a list of memory calls into an x.out that makes them on any Xenix 286 kernel, and reads its output.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace seg286::replay {

// A file of testbench/kernel/recordings, or one like it.
struct Recording {
  bool large_data = false;
  std::vector<std::string> calls;    // As in "brkctl 1 512 0x47".
  std::vector<std::string> answers;  // The rest of each line.
};

// These two throw std::runtime_error, with the cause.
Recording read_recording(const std::filesystem::path& path);
std::string make_program(const std::vector<std::string>& calls, bool large_data);

// What the program wrote, in the form of Recording::answers.
std::vector<std::string> decode_answers(const std::string& output);

}  // namespace seg286::replay
