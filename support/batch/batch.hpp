// SPDX-License-Identifier: MIT
// Runs a numbered list of independent cases on all cores, or one shard of it, and puts saved shards together
// again. A command prints its report from the Results alone; it is then the same however the work was spread.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "support/cli/options.hpp"

namespace seg286::batch {

struct Settings {
  unsigned jobs = available_cores();
  unsigned shard = 1;  // From 1 to shards.
  unsigned shards = 1;
  std::string junit_file;
  std::string save_folder;
  std::string merge_folder;

  // Adds --jobs, --shard, --junit, --save and --merge.
  void declare(cli::Options& options);
  bool merging() const { return !merge_folder.empty(); }
  bool owns(std::size_t index) const { return index % shards == shard - 1; }

  static unsigned available_cores();
};

struct Outcome {
  std::string failure;  // Empty when the case passed.
  std::string data;     // UTF-8 text from which the command builds its report.
};

struct Result {
  std::size_t index = 0;
  std::string name;
  Outcome outcome;
  // The case threw or its process died. The failure says why, and there is no data.
  bool aborted = false;
};

struct Plan {
  std::string suite;       // "verify", "study segment-loads"
  std::string parameters;  // Whatever else must agree among shards, such as a seed.
  std::vector<std::string> names;
  // Called in a forked process of its own, so that a case may elaborate a SystemC design. A fork costs about
  // a millisecond: put very small cases in groups. The caller must have no other thread running.
  std::function<Outcome(std::size_t index)> run_case;
  // The files that any shard reads. Saved shards are tied to their contents.
  std::vector<std::string> inputs{};
};

// Returns the results of this shard in the order of the plan, and writes the files that `settings` name.
// When merging, only plan.suite is used, and the results of all shards come from the saved files.
std::vector<Result> run(const Settings& settings, const Plan& plan);

}  // namespace seg286::batch
