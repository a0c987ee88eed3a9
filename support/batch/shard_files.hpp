// SPDX-License-Identifier: MIT
// The files of --save and --merge: DIR/shard-K-of-N.json. A merge refuses shards that are missing, damaged,
// from different runs or builds, or of input files that have since changed, so that a lost job cannot pass
// for a success.
#pragma once

#include <map>

#include "support/batch/batch.hpp"

namespace seg286::batch {

// What a shard's results were made from.
struct Origin {
  std::string build;
  std::string folder;                         // From which relative paths count.
  std::map<std::string, std::string> inputs;  // Fingerprints, by path.
};

// Before the work: removes what an earlier run of this shard saved, and looks at the inputs.
Origin begin_shard(const Settings& settings, const Plan& plan);
void save_shard(const Settings& settings, const Plan& plan, const Origin& origin,
                const std::vector<Result>& results);
// Warns on standard error of what it cannot check.
std::vector<Result> merge_shards(const std::string& folder, const std::string& suite);

}  // namespace seg286::batch
