// SPDX-License-Identifier: MIT
// Turns the name of a path, as bus-cycles.csv and rtl/microcode/timings.csv give it, into a run of the core.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "testbench/protection/tests/rig.hpp"

namespace seg286::protection {

// What may vary within a path.
struct Conditions {
  unsigned next_length = 2;  // m: the bytes of the instruction that follows.
  unsigned count = 0;        // x, where the name has it: parameter words, or the level of ENTER.
  unsigned wait_states = 0;
  bool three_part_address = false;
  bool prefetching = true;  // False stops the prefetcher during an instruction that transfers nowhere.
  bool odd_tables = false;
};

// Clocks count from the first step of the instruction or of the interrupt's entry, with full queues.
struct PathRun {
  std::vector<BusCycle> cycles;  // All but the prefetches.
  unsigned first_fetch = 0;      // At the target.
  unsigned clocks = 0;           // Until the next instruction's first step.
  bool has_operand = false;      // In memory.
  // The targets of bus-cycles.csv, and "handler", the descriptor of an interrupt's code.
  std::map<std::string, Address> places;
};

// One run for each register or instruction that the name covers. Throws std::out_of_range for an unknown
// name.
std::vector<PathRun> run_path(const std::string& name, const Conditions& conditions = {});

// The rows of a file of the source tree that has a heading and no quotes.
using CsvRow = std::map<std::string, std::string>;
std::vector<CsvRow> read_csv(const std::string& path);

}  // namespace seg286::protection
