// SPDX-License-Identifier: MIT
#include "toolchain/select/stack.hpp"

#include <llvm/IR/InstIterator.h>
#include <llvm/IR/Instructions.h>

#include "toolchain/codegen/machine.hpp"

namespace seg286::compiler {

std::string jump_to_overflow(bool is_far) {
  return "jmp " + (is_far ? codegen::selector_symbol(kStackOverflow) + ":" : "") + kStackOverflow;
}

void StackMeter::add(const llvm::Function& function, unsigned bytes, bool moves_stack) {
  frames_[&function] = bytes;
  order_.push_back(&function);
  moves_stack_ |= moves_stack;
  if (function.hasAddressTaken(nullptr, false, true, true, false, true)) pointed_at_.push_back(&function);
}

StackNeed StackMeter::measure() {
  unsigned bytes = 0;
  for (const llvm::Function* function : order_) bytes = std::max(bytes, depth(function));
  return {bytes, moves_stack_ || !reentered_.empty()};
}

std::optional<unsigned> StackMeter::to_check(const llvm::Function& function) const {
  if (reentered_.count(&function) == 0) return std::nullopt;
  return depths_.at(&function) + kStackMargin;
}

unsigned StackMeter::depth(const llvm::Function* function) {
  if (frames_.count(function) == 0) return 0;
  if (const auto [known, is_new] = depths_.emplace(function, 0); !is_new) {
    if (known->second == 0) reentered_.insert(function);
    return known->second;
  }
  unsigned deepest = 0;
  for (const llvm::Instruction& instruction : llvm::instructions(*function)) {
    const auto* call = llvm::dyn_cast<llvm::CallInst>(&instruction);
    if (call == nullptr) continue;
    deepest = std::max(deepest, depth(llvm::dyn_cast<llvm::Function>(call->getCalledOperand())));
    if (!call->isIndirectCall()) continue;
    for (const llvm::Function* callee : pointed_at_) deepest = std::max(deepest, depth(callee));
  }
  return depths_[function] = frames_[function] + deepest;
}

}  // namespace seg286::compiler
