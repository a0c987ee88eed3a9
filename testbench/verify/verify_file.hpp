// SPDX-License-Identifier: MIT
// Replays and grades the tests of one file. The result does not depend on the number of threads.
#pragma once

#include <optional>
#include <set>

#include "testbench/verify/file_result.hpp"
#include "testbench/verify/outside_core.hpp"

namespace seg286::verify {

struct Selection {
  std::optional<std::uint32_t> index;  // Only this test,
  std::string hash;                    // or only this one; either is shown in full even if it matches.
  std::uint32_t every = 1;             // Only tests whose index is a multiple of this.
  std::set<std::string> revoked;       // Besides the suite's own list.
  std::uint32_t examples = 3;
  bool list_misses = false;
  bool without_assumptions = false;
  std::shared_ptr<const CoreLibrary> core;  // In place of ours.

  bool is_one_test() const { return index || !hash.empty(); }
};

// Throws std::runtime_error if the file, its metadata or its revocation list cannot be read.
FileResult verify_file(const std::string& path, const Selection& selection, unsigned threads);

}  // namespace seg286::verify
