// SPDX-License-Identifier: MIT
// How much stack a program needs, and which functions must check for it because they take part in recursion.
// A call through a pointer may reach any function whose address is taken.
#pragma once

#include <llvm/IR/Function.h>

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "toolchain/ir/program.hpp"

namespace seg286::compiler {

// The stack lies just above the bss, so no limit check of the processor guards it.
constexpr const char* kStackFloor = "__bss_end";
constexpr const char* kStackOverflow = "__seg286_stack_overflow";
constexpr unsigned kStackMargin = 128;  // for assembly routines

std::string jump_to_overflow(bool is_far);

class StackMeter {
 public:
  void add(const llvm::Function& function, unsigned bytes, bool moves_stack);
  StackNeed measure();

  // After measure(): the bytes that the function must find free. Every cycle of calls has one that checks.
  std::optional<unsigned> to_check(const llvm::Function& function) const;

 private:
  unsigned depth(const llvm::Function* function);

  std::vector<const llvm::Function*> order_;
  std::vector<const llvm::Function*> pointed_at_;
  std::map<const llvm::Function*, unsigned> frames_;
  std::map<const llvm::Function*, unsigned> depths_;  // 0 while it is being measured
  std::set<const llvm::Function*> reentered_;
  bool moves_stack_ = false;
};

}  // namespace seg286::compiler
