// SPDX-License-Identifier: MIT
// Old C programs declare library functions themselves (`char *malloc();`), use names that later headers took,
// and call functions with other arguments than today's prototypes allow. When such a file clashes with a
// declaration in a system header, it is compiled again with that declaration under another name.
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
  std::map<clang::SourceLocation, Name> names_;  // in system headers
  bool is_old_ = false;                          // the file has a function with no type
  bool blames_header_ = false;                   // the last message was an error that hiding may mend
};

}  // namespace seg286::front
