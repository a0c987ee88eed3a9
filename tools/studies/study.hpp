// SPDX-License-Identifier: MIT
// A timing study: independent cases that each measure some rows, and ways to show all the rows.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "tools/run/board_options.hpp"
#include "tools/studies/table.hpp"

namespace seg286::study {

// The kinds of evidence for a figure.
namespace evidence {
inline constexpr auto kSilicon = "silicon";        // This form's timing matches traces of a real chip.
inline constexpr auto kMicrocode = "microcode";    // It equals what a reading of the chip's microcode gives.
inline constexpr auto kIntel = "intel";            // It equals that reading and the count in Intel's table.
inline constexpr auto kAssumption = "assumption";  // None of these covers it.
}  // namespace evidence

struct Request {
  std::vector<unsigned> wait_states;
  // For snippets and models.
  std::vector<std::string> files;
  std::uint64_t max_clocks = 1000000;
  std::optional<RunSettings> config;
  bool waits_from_config = false;  // Then `wait_states` has only that of its memory, as a label.
  // For snippets.
  std::string mode = "both";
  unsigned ring = 0;
  // For syscalls: the boot floppy of the real kernel, if that is to be measured too.
  std::string xenix_floppy;
  // For models.
  std::vector<std::string> compiler_options;

  // The configured board, or the plain one, with the clock limit and that many wait states.
  [[nodiscard]] RunSettings settings_with(unsigned waits) const {
    RunSettings settings = config.value_or(RunSettings{});
    if (!waits_from_config) set_wait_states(settings.board, waits);
    settings.max_clocks = max_clocks;
    return settings;
  }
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
Study models_study();
Study snippet_study();

// "no waits", "1 wait", "2 waits"
inline std::string waits_title(const std::string& count) {
  return count == "0" ? "no waits" : count + (count == "1" ? " wait" : " waits");
}

}  // namespace seg286::study
