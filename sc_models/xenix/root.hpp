// SPDX-License-Identifier: MIT
// The program's view of the host's files. Paths are walked a name at a time as if the root folder were "/":
// ".." stops there, and symbolic links, absolute ones too, are followed inside it. So the host path that
// comes out has no link in it and lies inside the root, or inside the private scratch folder that stands in
// for a missing /tmp and /usr/tmp.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "syscalls/abi.hpp"

namespace seg286::host {

// Ends a command of the device with an error for the program.
struct Refusal {
  sys::Error error;
};

// For the host's errno.
[[noreturn]] void refuse_with_errno();

class Root {
 public:
  using Names = std::vector<std::string>;  // From the root down.

  enum class LastLink { kFollow, kKeep };

  explicit Root(std::filesystem::path folder);
  Root(const Root&) = delete;
  Root& operator=(const Root&) = delete;
  ~Root();

  // Only the last name of the result may be missing. Throws Refusal.
  Names resolve(std::uint16_t directory, const std::string& path, LastLink last_link = LastLink::kFollow);
  std::filesystem::path host_path(const Names& names);
  // The root and the scratch folders cannot be removed.
  [[nodiscard]] bool is_fixed(const Names& names) const;

  // The same number for the same path; 0 for the root.
  std::uint16_t number(const Names& names);

 private:
  void add_scratch_if_missing(const std::string& path);

  std::filesystem::path folder_;
  std::filesystem::path scratch_;  // Made when first needed.
  std::vector<Names> scratch_folders_;
  std::vector<Names> numbered_;
  std::map<Names, std::uint16_t> numbers_;
};

}  // namespace seg286::host
