// SPDX-License-Identifier: MIT
// LLVM's binary operators: which operand is overwritten, and which must be extended first.
#include <llvm/Analysis/ValueTracking.h>

#include "toolchain/ir/passes.hpp"
#include "toolchain/select/selector.hpp"

namespace seg286::compiler {

// How well the operand suits being the one that a two-address instruction overwrites.
int Selector::eagerness(const llvm::Value* operand, const llvm::Instruction& user) const {
  if (llvm::isa<llvm::Constant>(operand)) return 0;
  const auto* phi = llvm::dyn_cast<llvm::PHINode>(operand);
  const auto is_this_or_phi = [&](const llvm::User* each) {
    return each == &user || llvm::isa<llvm::PHINode>(each);
  };
  if (phi != nullptr &&
      (llvm::is_contained(phi->incoming_values(), &user) || llvm::all_of(phi->users(), is_this_or_phi)))
    return 4;
  const auto* source = llvm::dyn_cast<llvm::Instruction>(operand);
  if (source == nullptr || source->getParent() != user.getParent() || !source->hasOneUse()) return 1;
  if (!llvm::isa<llvm::LoadInst>(source) && !as_far_access(*source)) return 3;
  // A load is better as a memory operand, unless the result goes back to the same place.
  const auto* next = user.hasOneUse() ? llvm::cast<llvm::Instruction>(user.user_back()) : nullptr;
  if (next != nullptr && llvm::isa<llvm::StoreInst>(next) && next->getOperand(1) == source->getOperand(0))
    return 5;
  return next != nullptr && as_far_access(*next) && as_far_access(*source) ? 5 : 2;
}

void Selector::select_binary(llvm::BinaryOperator& operation) {
  using Opcode = llvm::Instruction;
  llvm::Value* left = operation.getOperand(0);
  llvm::Value* right = operation.getOperand(1);
  if (operation.isCommutative() && eagerness(right, operation) > eagerness(left, operation))
    std::swap(left, right);
  switch (operation.getOpcode()) {
    case Opcode::Add:
    case Opcode::Sub: {
      const Words first = words(left);
      return define(operation, add_words(operation.getOpcode() == Opcode::Add ? Op::kAdd : Op::kSub, first,
                                         words(right)));
    }
    case Opcode::Mul:
      return select_multiply(operation, left, right);
    case Opcode::And:
      return select_logic(operation, Op::kAnd, left, right);
    case Opcode::Or:
      return select_logic(operation, Op::kOr, left, right);
    case Opcode::Xor:
      return select_logic(operation, Op::kXor, left, right);
    case Opcode::Shl:
      return select_shift(operation, Op::kShl);
    case Opcode::LShr:
      return select_shift(operation, Op::kShr);
    case Opcode::AShr:
      return select_shift(operation, Op::kSar);
    case Opcode::UDiv:
    case Opcode::URem:
      return select_divide(operation, false, operation.getOpcode() == Opcode::URem);
    default:
      return select_divide(operation, true, operation.getOpcode() == Opcode::SRem);
  }
}

void Selector::select_logic(llvm::BinaryOperator& operation, Op op, llvm::Value* left, llvm::Value* right) {
  const auto is_pending = [&](llvm::Value* value) {
    return llvm::isa<llvm::Instruction>(value) && is_deferred(*llvm::cast<llvm::Instruction>(value));
  };
  if (is_pending(left) || is_pending(right)) return select_condition(operation);
  Lowered result = lowered(left);
  const Lowered other = lowered(right);
  for (size_t i = 0; i < result.words.size(); ++i)
    result.words[i] = combine(op, result.words[i], other.words[i]);
  define(operation, result.words, op == Op::kAnd ? result.clean || other.clean : result.clean && other.clean);
}

void Selector::select_multiply(llvm::BinaryOperator& operation, llvm::Value* left, llvm::Value* right) {
  const auto is_signed_word = [&](const llvm::Value* value) {
    return llvm::ComputeNumSignBits(value, layout_) > 16;
  };
  const Words first = words(left);
  const Words second = words(right);
  const bool one_imul = bits_of(&operation) == 32 && is_signed_word(left) && is_signed_word(right);
  define(operation,
         one_imul ? multiply_to_pair(Op::kImul, first[0], second[0]) : multiply_words(first, second));
}

void Selector::select_shift(llvm::BinaryOperator& operation, Op op) {
  llvm::Value* source = operation.getOperand(0);
  llvm::Value* count = operation.getOperand(1);
  const Words value = op == Op::kShl ? words(source) : extended(source, op == Op::kSar);
  if (const auto* number = llvm::dyn_cast<llvm::ConstantInt>(count)) {
    return define(operation, shift_words(op, value, number->getLimitedValue(bits_of(source) - 1)),
                  op == Op::kShr);
  }
  const Operand steps = bits_of(count) < 8 ? extended(count, false)[0] : word(count);
  define(operation, shift_words_by(op, value, steps), op == Op::kShr);
}

// The quotient and the remainder of the same numbers in one block share a division.
void Selector::select_divide(llvm::BinaryOperator& operation, bool is_signed, bool wants_remainder) {
  const std::tuple key(operation.getOperand(0), operation.getOperand(1), is_signed);
  if (divisions_.count(key) == 0) {
    const Words dividend = extended(operation.getOperand(0), is_signed);
    divisions_[key] = divide_words(dividend, extended(operation.getOperand(1), is_signed), is_signed);
  }
  define(operation, wants_remainder ? divisions_[key].remainder : divisions_[key].quotient, !is_signed);
}

void Selector::select_rotate(llvm::IntrinsicInst& call) {
  Operand count = word(call.getArgOperand(2));
  if (call.getIntrinsicID() == llvm::Intrinsic::fshr) count = combine(Op::kSub, Operand::number(0), count);
  count = combine(Op::kAnd, count, Operand::number(15));
  const Words value = words(call.getArgOperand(0));
  define(call, count.is_number() ? Words{shift_word(Op::kRol, value[0], count.value)}
                                 : shift_words_by(Op::kRol, value, count));
}

}  // namespace seg286::compiler
