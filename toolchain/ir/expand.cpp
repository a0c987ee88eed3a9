// SPDX-License-Identifier: MIT
// Writes intrinsics and rare instructions as plain integer IR of any width, so that instruction selection
// deals only with what the 286 has.
#include <llvm/IR/IRBuilder.h>
#include <llvm/IR/IntrinsicInst.h>
#include <llvm/IR/PatternMatch.h>

#include "toolchain/ir/passes.hpp"

namespace seg286::compiler {
namespace {

namespace intrinsic = llvm::Intrinsic;
using llvm::Value;

class Expander {
 public:
  explicit Expander(llvm::Function& function) : function_(function), b_(function.getContext()) {}

  void run() {
    for (llvm::Instruction* instruction : instructions_of(function_)) {
      b_.SetInsertPoint(instruction);
      Value* replacement = expand(*instruction);
      if (replacement == nullptr) continue;
      if (!instruction->use_empty()) instruction->replaceAllUsesWith(replacement);
      instruction->eraseFromParent();
    }
  }

 private:
  static unsigned bits(const Value* value) { return value->getType()->getIntegerBitWidth(); }
  static Value* like(const Value* value, uint64_t number) {
    return llvm::ConstantInt::get(value->getType(), number);
  }
  static Value* like(const Value* value, const llvm::APInt& number) {
    return llvm::ConstantInt::get(value->getType(), number);
  }
  Value* repeated(const Value* value, uint8_t byte) {
    return like(value, llvm::APInt::getSplat(bits(value), {8, byte}));
  }
  Value* in_whole_words(Value* value) {
    return b_.CreateZExt(value, b_.getIntNTy(llvm::alignTo(bits(value), 16)));
  }
  Value* negate_if(Value* condition, Value* value) {
    return b_.CreateSelect(condition, b_.CreateNeg(value), value);
  }

  Value* count_ones(Value* value) {
    Value* wide = in_whole_words(value);
    Value* total = nullptr;  // of each byte's ones, in the two bytes of a word
    for (unsigned at = 0; at < bits(wide); at += 16) {
      Value* x = b_.CreateTrunc(b_.CreateLShr(wide, at), b_.getInt16Ty());
      x = b_.CreateSub(x, b_.CreateAnd(b_.CreateLShr(x, 1), 0x5555));
      Value* pairs = b_.CreateAnd(x, 0x3333);
      x = b_.CreateAdd(pairs, b_.CreateAnd(b_.CreateLShr(x, 2), 0x3333));
      x = b_.CreateAnd(b_.CreateAdd(x, b_.CreateLShr(x, 4)), 0x0F0F);
      x = b_.CreateAnd(b_.CreateAdd(x, b_.CreateLShr(x, 8)), 0xFF);
      total = total == nullptr ? x : b_.CreateAdd(total, x);
    }
    return b_.CreateZExtOrTrunc(total, value->getType());
  }

  Value* count_leading_zeros(Value* value) {
    for (unsigned step = 1; step < bits(value); step *= 2)
      value = b_.CreateOr(value, b_.CreateLShr(value, step));
    return count_ones(b_.CreateNot(value));
  }

  Value* count_trailing_zeros(Value* value) {
    Value* below = b_.CreateSub(value, like(value, 1));
    return count_ones(b_.CreateAnd(b_.CreateNot(value), below));
  }

  Value* reverse_bits(Value* value) {
    Value* x = b_.CreateUnaryIntrinsic(intrinsic::bswap, in_whole_words(value));
    for (const auto& [step, byte] : {std::pair(4, 0x0F), std::pair(2, 0x33), std::pair(1, 0x55)}) {
      Value* up = b_.CreateShl(b_.CreateAnd(x, repeated(x, byte)), step);
      x = b_.CreateOr(up, b_.CreateAnd(b_.CreateLShr(x, step), repeated(x, byte)));
    }
    return b_.CreateTrunc(b_.CreateLShr(x, bits(x) - bits(value)), value->getType());
  }

  Value* funnel_shift(llvm::IntrinsicInst& call, bool left) {
    Value* high = call.getArgOperand(0);
    Value* low = call.getArgOperand(1);
    const unsigned width = bits(high);
    if (width == 1) return left ? high : low;
    if (width == 16 && high == low) return nullptr;  // ROL
    Value* count = call.getArgOperand(2);
    count = llvm::isPowerOf2_32(width) ? b_.CreateAnd(count, width - 1)
                                       : b_.CreateURem(count, like(count, width));
    if (const auto* known = llvm::dyn_cast<llvm::ConstantInt>(count); known != nullptr && !known->isZero()) {
      const unsigned up = left ? known->getZExtValue() : width - known->getZExtValue();
      Value* upper = b_.CreateShl(high, up);
      return b_.CreateOr(upper, b_.CreateLShr(low, width - up));
    }
    // The other side moves in two steps, because a shift by the whole width is undefined.
    Value* rest = b_.CreateSub(like(count, width - 1), count);
    Value* upper = left ? b_.CreateShl(high, count) : b_.CreateShl(b_.CreateShl(high, 1), rest);
    return b_.CreateOr(upper, left ? b_.CreateLShr(b_.CreateLShr(low, 1), rest) : b_.CreateLShr(low, count));
  }

  struct Checked {
    Value* result;
    Value* overflow;
  };

  Checked checked(const llvm::BinaryOpIntrinsic& call) {
    Value* a = call.getLHS();
    Value* c = call.getRHS();
    if (call.getBinaryOp() == llvm::Instruction::Mul) {
      const auto widen = [&](Value* x) {
        return b_.CreateIntCast(x, b_.getIntNTy(2 * bits(a)), call.isSigned());
      };
      Value* wide = widen(a);
      Value* product = b_.CreateMul(wide, widen(c));
      Value* result = b_.CreateTrunc(product, a->getType());
      return {result, b_.CreateICmpNE(product, widen(result))};
    }
    Value* result = b_.CreateBinOp(call.getBinaryOp(), a, c);
    const bool adds = call.getBinaryOp() == llvm::Instruction::Add;
    if (!call.isSigned()) return {result, adds ? b_.CreateICmpULT(result, a) : b_.CreateICmpULT(a, c)};
    Value* changed = b_.CreateXor(result, a);
    return {result, b_.CreateIsNeg(b_.CreateAnd(changed, b_.CreateXor(adds ? result : a, c)))};
  }

  Value* saturate(const llvm::SaturatingInst& call) {
    const auto [result, overflow] = checked(call);
    const unsigned width = bits(result);
    Value* bound = like(result, call.getBinaryOp() == llvm::Instruction::Add ? llvm::APInt::getAllOnes(width)
                                                                             : llvm::APInt(width, 0));
    if (call.isSigned()) {
      bound = b_.CreateSelect(b_.CreateIsNeg(result), like(result, llvm::APInt::getSignedMaxValue(width)),
                              like(result, llvm::APInt::getSignedMinValue(width)));
    }
    return b_.CreateSelect(overflow, bound, result);
  }

  Value* three_way(const llvm::CmpIntrinsic& call) {
    Value* above =
        b_.CreateZExt(b_.CreateICmp(call.getGTPredicate(), call.getLHS(), call.getRHS()), call.getType());
    return b_.CreateSelect(b_.CreateICmp(call.getLTPredicate(), call.getLHS(), call.getRHS()),
                           llvm::Constant::getAllOnesValue(call.getType()), above);
  }

  Value* move_far(llvm::MemMoveInst& move) {
    const auto is_near = [&](Value* pointer) {
      return move.getDataLayout().getTypeSizeInBits(pointer->getType()) == 16;
    };
    if (is_near(move.getRawDest()) && is_near(move.getRawSource())) return nullptr;
    llvm::Type* word = b_.getInt16Ty();
    std::vector<Value*> arguments;
    for (Value* pointer : {move.getRawDest(), move.getRawSource()}) {
      if (is_near(pointer)) pointer = b_.CreateAddrSpaceCast(pointer, b_.getPtrTy(kFarSpace));
      Value* address = b_.CreatePtrToInt(pointer, b_.getInt32Ty());
      arguments.push_back(b_.CreateTrunc(b_.CreateLShr(address, 16), word));
      arguments.push_back(b_.CreateTrunc(address, word));
    }
    arguments.push_back(b_.CreateZExtOrTrunc(move.getLength(), word));
    return b_.CreateCall(move.getModule()->getOrInsertFunction("__seg286_far_move", b_.getVoidTy(), word,
                                                               word, word, word, word),
                         arguments);
  }

  Value* expand_intrinsic(llvm::IntrinsicInst& call) {
    if (const auto* pick = llvm::dyn_cast<llvm::MinMaxIntrinsic>(&call)) {
      return b_.CreateSelect(b_.CreateICmp(pick->getPredicate(), pick->getLHS(), pick->getRHS()),
                             pick->getLHS(), pick->getRHS());
    }
    if (const auto* operation = llvm::dyn_cast<llvm::WithOverflowInst>(&call)) {
      const auto [result, overflow] = checked(*operation);
      return b_.CreateInsertValue(b_.CreateInsertValue(llvm::UndefValue::get(call.getType()), result, 0),
                                  overflow, 1);
    }
    if (const auto* operation = llvm::dyn_cast<llvm::SaturatingInst>(&call)) return saturate(*operation);
    if (const auto* comparison = llvm::dyn_cast<llvm::CmpIntrinsic>(&call)) return three_way(*comparison);
    Value* first = call.arg_empty() ? nullptr : call.getArgOperand(0);
    switch (call.getIntrinsicID()) {
      case intrinsic::abs:
        return negate_if(b_.CreateIsNeg(first), first);
      case intrinsic::ctpop:
        return count_ones(first);
      case intrinsic::ctlz:
        return count_leading_zeros(first);
      case intrinsic::cttz:
        return count_trailing_zeros(first);
      case intrinsic::bitreverse:
        return reverse_bits(first);
      case intrinsic::fshl:
      case intrinsic::fshr:
        return funnel_shift(call, call.getIntrinsicID() == intrinsic::fshl);
      case intrinsic::ptrmask: {
        Value* offset = b_.CreatePtrToInt(first, b_.getInt16Ty());
        Value* mask = b_.CreateTrunc(call.getArgOperand(1), b_.getInt16Ty());
        return b_.CreatePtrAdd(first, b_.CreateSub(b_.CreateAnd(offset, mask), offset));
      }
      case intrinsic::memmove:
        return move_far(llvm::cast<llvm::MemMoveInst>(call));
      case intrinsic::vacopy:
        return b_.CreateStore(b_.CreateLoad(b_.getPtrTy(), call.getArgOperand(1)), first);
      case intrinsic::expect:
      case intrinsic::expect_with_probability:
      case intrinsic::annotation:
      case intrinsic::ptr_annotation:
      case intrinsic::launder_invariant_group:
      case intrinsic::strip_invariant_group:
        return first;
      case intrinsic::invariant_start:
        return llvm::UndefValue::get(call.getType());
      case intrinsic::invariant_end:
      case intrinsic::assume:
      case intrinsic::donothing:
      case intrinsic::experimental_noalias_scope_decl:
      case intrinsic::prefetch:
      case intrinsic::sideeffect:
      case intrinsic::vaend:
      case intrinsic::var_annotation:
        return b_.getFalse();  // no result, so any value will do
      default:
        return nullptr;
    }
  }

  // The runtime divides numbers of more than 32 bits only without a sign.
  Value* divide_wide(llvm::Instruction& division) {
    Value* a = division.getOperand(0);
    Value* c = division.getOperand(1);
    if (bits(a) <= 32) return nullptr;
    Value* dividend = negate_if(b_.CreateIsNeg(a), a);
    Value* divisor = negate_if(b_.CreateIsNeg(c), c);
    if (division.getOpcode() == llvm::Instruction::SRem) {
      Value* remainder = b_.CreateURem(dividend, divisor);
      return negate_if(b_.CreateIsNeg(a), remainder);
    }
    Value* quotient = b_.CreateUDiv(dividend, divisor);
    return negate_if(b_.CreateIsNeg(b_.CreateXor(a, c)), quotient);
  }

  // The optimiser writes a remainder as x - x / y * y, not knowing that DIV delivers both.
  Value* recover_remainder(llvm::Instruction& subtraction) {
    namespace pattern = llvm::PatternMatch;
    Value* x = subtraction.getOperand(0);
    Value* y = nullptr;
    const auto product = [&](auto quotient) {
      return pattern::m_OneUse(pattern::m_Mul(quotient, pattern::m_Deferred(y)));
    };
    if (pattern::match(subtraction.getOperand(1),
                       product(pattern::m_UDiv(pattern::m_Specific(x), pattern::m_Value(y))))) {
      return b_.CreateURem(x, y);
    }
    if (pattern::match(subtraction.getOperand(1),
                       product(pattern::m_SDiv(pattern::m_Specific(x), pattern::m_Value(y))))) {
      return b_.CreateSRem(x, y);
    }
    return nullptr;
  }

  Value* next_argument(llvm::VAArgInst& read) {
    const uint64_t size = function_.getParent()->getDataLayout().getTypeAllocSize(read.getType());
    Value* cursor = b_.CreateLoad(b_.getPtrTy(), read.getPointerOperand());
    b_.CreateStore(b_.CreatePtrAdd(cursor, b_.getInt16(llvm::alignTo(size, 2))), read.getPointerOperand());
    return b_.CreateLoad(read.getType(), cursor);
  }

  // Clang's va_arg expects a struct as its address, so the caller passes that of a copy.
  void pass_structs_by_address(llvm::CallInst& call) {
    for (unsigned i = call.getFunctionType()->getNumParams(); i < call.arg_size(); ++i) {
      llvm::Type* type = call.getParamByValType(i);
      if (type == nullptr) continue;
      Value* copy = llvm::IRBuilder<>(&function_.front().front()).CreateAlloca(type);
      b_.CreateMemCpy(copy, {}, call.getArgOperand(i), {},
                      b_.getInt16(function_.getParent()->getDataLayout().getTypeAllocSize(type)));
      call.setArgOperand(i, copy);
      call.removeParamAttr(i, llvm::Attribute::ByVal);
    }
  }

  // The address of a label becomes a small number, and the computed goto a switch.
  Value* number_labels(llvm::IndirectBrInst& jump) {
    if (jump.getNumDestinations() == 0) return b_.CreateUnreachable();
    auto* choice =
        b_.CreateSwitch(b_.CreatePtrToInt(jump.getAddress(), b_.getInt16Ty()), jump.getDestination(0));
    llvm::SmallPtrSet<llvm::BasicBlock*, 16> seen;
    for (llvm::BasicBlock* target : jump.successors()) {
      const auto number = std::distance(function_.begin(), target->getIterator());
      if (!seen.insert(target).second) {
        target->removePredecessor(jump.getParent(), true);  // its phis have a value for each edge
      } else if (target != jump.getDestination(0)) {
        choice->addCase(b_.getInt16(number), target);
      }
    }
    return choice;
  }

  Value* expand(llvm::Instruction& instruction) {
    if (auto* call = llvm::dyn_cast<llvm::IntrinsicInst>(&instruction)) return expand_intrinsic(*call);
    switch (instruction.getOpcode()) {
      case llvm::Instruction::Freeze:  // selection gives each undefined value one fixed meaning
        return instruction.getOperand(0);
      case llvm::Instruction::SDiv:
      case llvm::Instruction::SRem:
        return divide_wide(instruction);
      case llvm::Instruction::Sub:
        return recover_remainder(instruction);
      case llvm::Instruction::VAArg:
        return next_argument(llvm::cast<llvm::VAArgInst>(instruction));
      case llvm::Instruction::IndirectBr:
        return number_labels(llvm::cast<llvm::IndirectBrInst>(instruction));
      case llvm::Instruction::Call:
        pass_structs_by_address(llvm::cast<llvm::CallInst>(instruction));
        return nullptr;
      default:
        return nullptr;
    }
  }

  llvm::Function& function_;
  llvm::IRBuilder<> b_;
};

}  // namespace

void expand_operations(llvm::Function& function) {
  // Twice, because a recovered remainder may itself be too wide.
  Expander(function).run();
  Expander(function).run();
  int number = 0;
  for (llvm::BasicBlock& block : function) {
    if (auto* address = llvm::BlockAddress::lookup(&block)) {
      auto* word = llvm::ConstantInt::get(llvm::Type::getInt16Ty(function.getContext()), number);
      address->replaceAllUsesWith(llvm::ConstantExpr::getIntToPtr(word, address->getType()));
      address->destroyConstant();
    }
    ++number;
  }
}

}  // namespace seg286::compiler
