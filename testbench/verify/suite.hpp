// SPDX-License-Identifier: MIT
// Finds trace files, and the metadata and revocation list that come with them.
#pragma once

#include <memory>
#include <set>
#include <stdexcept>
#include <string>
#include <vector>

#include "testbench/verify/flag_masks.hpp"
#include "testbench/verify/trace_reader.hpp"

namespace seg286::verify {

class MissingFile : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Files are taken as they are; folders are searched, at any depth, for .MOO and .MOO.gz, and for .json
// and .json.gz that hold tests. Each file comes once.
std::vector<std::string> find_trace_files(const std::vector<std::string>& paths);
// As JSON if its name says so, and else as MOO.
std::unique_ptr<TraceReader> open_traces(const std::string& trace_file);
// The other files that bear on its result, whether they exist or not.
std::vector<std::string> companions_of(const std::string& trace_file);

// "80.1" for ".../80.1.MOO.gz".
std::string form_of(const std::string& trace_file);

// From the metadata.json in the file's folder, or else the built-in ones.
FlagMasks flag_masks_for(const std::string& trace_file);

// The hashes of a list: one a line, with comments after '#'.
std::set<std::string> read_revocation_list(const std::string& path);
// Those of any revocation_list.txt in the file's folder or the one above, where the public suite has it.
std::set<std::string> revoked_for(const std::string& trace_file);

}  // namespace seg286::verify
