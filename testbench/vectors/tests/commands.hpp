// SPDX-License-Identifier: MIT
// What the tests of the vectors share: the command, and one small set that it has written.
#pragma once

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "support/testing/files.hpp"
#include "support/testing/process.hpp"

namespace seg286::vectors {

inline test::ProcessResult command(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), test::build_path("seg286"));
  return test::run_process(arguments);
}

inline constexpr unsigned kSampleCount = 25;

// Plain files.
inline const test::TempDir& sample() {
  static const test::TempDir folder;
  static const test::ProcessResult made =
      command({"vectors", "--plain", "--count", std::to_string(kSampleCount), folder.path()});
  EXPECT_EQ(made.status, 0) << made.err;
  return folder;
}

}  // namespace seg286::vectors
