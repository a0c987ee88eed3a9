// SPDX-License-Identifier: MIT
// A timing study: independent cases that each measure some rows, and ways to show all the rows.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "tools/studies/table.hpp"

namespace seg286::study {

// The kinds of evidence for a figure.
namespace evidence {
inline constexpr auto kSilicon = "silicon";        // This form's timing matches traces of a real chip.
inline constexpr auto kIntel = "intel";            // It equals the count in Intel's table.
inline constexpr auto kAssumption = "assumption";  // Neither covers it.
}  // namespace evidence

struct Request {
  std::vector<unsigned> wait_states;
  // For snippets only.
  std::vector<std::string> files;
  std::string mode = "both";
  unsigned ring = 0;
  std::uint64_t max_clocks = 1000000;
};

struct Case {
  std::string name;
  // Runs in a process of its own, and throws if the measurement fails.
  std::function<std::vector<Row>()> measure;
  std::string
      input;  // What it depends on besides the request, so that shards of different inputs do not merge.
};

struct Study {
  std::string name;
  std::string summary;
  std::vector<unsigned> wait_states;  // Unless others are asked for.
  Row columns;
  std::vector<Case> (*cases)(const Request& request);
  // Both must do with any subset of the rows.
  std::string (*text)(const Table& rows);
  std::string (*plot)(const Table& rows);
};

Study segment_loads_study();
Study syscalls_study();
Study far_pointers_study();
Study snippet_study();

// "no waits", "1 wait", "2 waits"
inline std::string waits_title(const std::string& count) {
  return count == "0" ? "no waits" : count + (count == "1" ? " wait" : " waits");
}

}  // namespace seg286::study
