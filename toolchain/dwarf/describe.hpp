// SPDX-License-Identifier: MIT
// DWARF 4 for a module, as NASM text. An address has four bytes, with the selector in the high half.
#pragma once

#include <llvm/ADT/MapVector.h>
#include <llvm/IR/DebugInfoMetadata.h>
#include <llvm/IR/Module.h>

#include <optional>
#include <string>
#include <vector>

#include "toolchain/codegen/passes.hpp"

namespace seg286::dwarf {

// What code generation has found out. The strings are labels in the function's text.
struct FunctionRecord {
  const llvm::Function* function = nullptr;
  std::string end;
  std::vector<std::pair<std::string, const llvm::DILocation*>> lines;
  std::vector<std::pair<std::string, codegen::FrameShape>> shapes;
  llvm::MapVector<const llvm::DILocalVariable*, std::optional<int>> variables;  // from the top of the frame
};

bool is_wanted(const llvm::Module& module);  // some file of it was compiled with -g

// Lines, types and variables for the files that were compiled with -g, and frames for all functions.
std::string describe(const llvm::Module& module, const std::vector<FunctionRecord>& functions,
                     const std::vector<std::string>& system_folders);

}  // namespace seg286::dwarf
