// SPDX-License-Identifier: MIT
// The C and C++ part of a program: Clang's bitcode files linked into one module, optimised and translated.
// This is the driver's only door to LLVM. Errors are SourceError or std::runtime_error.
#pragma once

#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "toolchain/ir/model.hpp"

namespace llvm {
class LLVMContext;
class Module;
}  // namespace llvm

namespace seg286::compiler {

using Names = std::set<std::string>;

struct StackNeed {
  unsigned bytes = 0;      // of the deepest chain of calls that repeats no function
  bool unbounded = false;  // there is recursion, or a variable-length array
};

struct Translation {
  std::string assembly;
  StackNeed stack;
  std::map<std::string, std::string> imports;  // each undefined name, and a place where it is used
};

struct TranslationOptions {
  bool whole_program = true;  // nothing but `exported` is used from outside
  Names exported;
  bool small = false;
  bool source_lines = false;  // as comments
  bool keep_debug = true;     // DWARF, for the files that were compiled with -g
  bool check_stack = false;
  bool reuse_segments = true;
  std::vector<std::string>
      system_folders;  // code that is inlined from there counts to the line that calls it
};

bool is_bitcode(const std::string& bytes);

class Program {
 public:
  explicit Program(Model model);
  ~Program();
  Program(const Program&) = delete;
  Program& operator=(const Program&) = delete;

  Names definitions_in(const std::string& name, const std::string& bitcode);

  // The file's definitions of the names in `overridden` are left out. Throws if the file uses what the
  // compiler does not support, or is of another model.
  void add(const std::string& name, const std::string& bitcode, const Names& overridden);

  Names defined() const;
  Names undefined() const;

  // `elsewhere` is what assembly files define. The program is used up.
  Translation translate(const TranslationOptions& options, const Names& elsewhere);

 private:
  std::unique_ptr<llvm::Module> parse(const std::string& name, const std::string& bitcode, bool with_bodies);

  Model model_;
  bool uses_floats_ = false;
  std::unique_ptr<llvm::LLVMContext> context_;
  std::unique_ptr<llvm::Module> module_;
  std::map<std::string, std::string> origins_;  // the file of each strong definition
  std::string diagnostic_;
};

}  // namespace seg286::compiler
