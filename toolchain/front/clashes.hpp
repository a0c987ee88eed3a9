// SPDX-License-Identifier: MIT
// Old C programs declare library functions themselves (`char *malloc();`), and use names that later headers
// took. When such a declaration clashes with one in a system header, the file is compiled again with the
// header's one under another name.
#pragma once

#include <llvm/IR/Module.h>

#include <set>
#include <string>

#include "toolchain/front/keywords.hpp"

namespace seg286::front {

class Clashes {
 public:
  size_t count() const { return hidden_.size(); }

  // Before the file is parsed: renames, within system headers, what clashed in earlier attempts.
  void hide(Tokens& tokens, clang::Preprocessor& preprocessor);

  // Is shown each message of an attempt.
  void notice(clang::DiagnosticsEngine::Level level, const clang::Diagnostic& message);

  // After it: the headers' own uses of a hidden name go to the real one.
  void restore_names(llvm::Module& module) const;

 private:
  using Name = std::pair<std::string, bool>;  // and whether it is the tag of a struct, union or enum

  std::set<Name> hidden_;
  std::map<clang::SourceLocation, Name> names_;  // those that the program itself writes
  const Name* suspect_ = nullptr;                // of the last error
};

}  // namespace seg286::front
