// SPDX-License-Identifier: MIT
// DWARF's encodings as lines for NASM.
#pragma once

#include <llvm/ADT/StringExtras.h>
#include <llvm/BinaryFormat/Dwarf.h>
#include <llvm/IR/DebugInfoMetadata.h>

#include <filesystem>
#include <string>

#include "toolchain/dwarf/frames.hpp"
#include "toolchain/select/data.hpp"

namespace seg286::dwarf {

inline std::string db(const std::string& bytes) {
  std::string text;
  for (const char byte : bytes)
    text += (text.empty() ? "\tdb " : ",") + std::to_string(static_cast<uint8_t>(byte));
  return text + "\n";
}

inline std::string db(std::initializer_list<uint8_t> bytes) {
  return db(std::string(bytes.begin(), bytes.end()));
}
inline std::string dw(const std::string& value) { return "\tdw " + value + "\n"; }
inline std::string dd(const std::string& value) { return "\tdd " + value + "\n"; }

// Of a label within a function or variable.
inline std::string far_address(const std::string& label, const llvm::GlobalValue& owner) {
  return dw(label + ", " + codegen::selector_symbol(compiler::assembly_name(owner)));
}

// With its length in four bytes ahead of it. `label` marks that length.
inline std::string measured(const std::string& label, const std::string& body) {
  return label + ":\n" + dd(label + ".end-" + label + "-4") + body + label + ".end:\n";
}

inline std::string path_of(const llvm::DIFile* file) {
  if (file == nullptr) return "";
  return (std::filesystem::path(file->getDirectory().str()) / file->getFilename().str())
      .lexically_normal()
      .string();
}

inline bool is_full(const llvm::DICompileUnit* unit) {
  return unit != nullptr && unit->getEmissionKind() == llvm::DICompileUnit::FullDebug;
}

}  // namespace seg286::dwarf
