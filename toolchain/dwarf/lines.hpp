// SPDX-License-Identifier: MIT
// The line table of one compilation unit.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "toolchain/dwarf/describe.hpp"

namespace seg286::dwarf {

class LineProgram {
 public:
  explicit LineProgram(const std::vector<std::string>& system_folders) : system_folders_(system_folders) {}

  // The place that the user knows: code that was inlined from a library or a system header counts to the
  // line that calls it. Null if no file with -g has a part in it.
  static const llvm::DILocation* shown(const llvm::DILocation* location,
                                       const std::vector<std::string>& system_folders);

  unsigned file_number(const llvm::DIFile* file);
  void add(const FunctionRecord& record);
  std::string text(const std::string& label) const;

 private:
  const std::vector<std::string>& system_folders_;
  std::vector<std::string> files_;
  std::string program_;
};

}  // namespace seg286::dwarf
