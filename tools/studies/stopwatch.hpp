// SPDX-License-Identifier: MIT
// Times a snippet of assembly under Intel's assumptions: its first instructions are fetched
// and decoded when the clock starts, and it stops when the instruction after the snippet, of one byte,
// begins.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "tools/studies/study.hpp"
#include "tools/studies/timed_run.hpp"

namespace seg286::study {

struct Snippet {
  std::string path;  // For messages and for its includes.
  std::string text;  // What comes before a line `timed`, if there is one, only prepares.
  bool protected_mode = false;
  unsigned ring = 0;
};

// In every variation of the mode, with each number of wait states. Throws std::runtime_error if the snippet
// does not assemble, faults, halts or does not end.
std::vector<Timing> time_snippet(const Snippet& snippet, const Request& request);

// Runs it once more, in its plainest variation and with the first number of wait states, for traces and
// waves.
void watch_snippet(const Snippet& snippet, const Request& request,
                   const std::vector<RunExtension*>& observers);

// The columns that both studies of snippets have, after the first, and a timing's fields for them.
Row timing_columns(const std::string& first);
Row timing_row(const std::string& first, const Timing& timing);
// Puts a row's clocks where they belong: under its wait states, or if it has none, under its one variation.
void place_timing(Pivot& pivot, const Row& key, const Fields& row);
// The titles of those columns, in order.
Row timing_titles(const Table& rows);
// Of the columns that place_timing() makes.
extern const char* const kTimingLegend;

}  // namespace seg286::study
