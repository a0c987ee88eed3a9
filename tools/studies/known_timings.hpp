// SPDX-License-Identifier: MIT
// What is known of the chip's timing, from rtl/microcode/timings.csv: Intel's printed counts, the chip's own,
// and what those rest on.
#pragma once

#include <map>
#include <optional>
#include <string>

namespace seg286::study {

// With an instruction of one byte to follow and, where it matters, two parameter words.
struct KnownTiming {
  std::optional<unsigned> intel;
  std::optional<unsigned> clocks;
  std::optional<unsigned> with_one_wait;
  const char* evidence = "";  // For `clocks`, from namespace evidence.
};

// By the name of the path. Throws std::runtime_error if the installed file is missing or damaged.
std::map<std::string, KnownTiming> known_timings();

}  // namespace seg286::study
