// SPDX-License-Identifier: MIT
// Writes floating point in terms of what the 80287 and the C library have.
#include <llvm/IR/IntrinsicInst.h>

#include "toolchain/ir/passes.hpp"

namespace seg286::compiler {
namespace {

// The condition bits of the status word. A comparison sets all three if it is unordered.
constexpr uint16_t kBelow = 0x0100;
constexpr uint16_t kUnordered = 0x0400;
constexpr uint16_t kEqual = 0x4000;

// The name in <math.h>, without the letter for the type; empty if the operation needs no call.
std::string library_name(const llvm::Instruction& instruction) {
  if (instruction.getOpcode() == llvm::Instruction::FRem) return "fmod";
  const auto* call = llvm::dyn_cast<llvm::IntrinsicInst>(&instruction);
  if (call == nullptr || call->arg_empty() || !call->getArgOperand(0)->getType()->isFloatingPointTy())
    return "";
  const llvm::StringRef name = llvm::Intrinsic::getBaseName(call->getIntrinsicID()).rsplit('.').second;
  if (name == "minnum" || name == "maxnum") return "f" + name.take_front(3).str();
  const bool is_plain = llvm::is_contained(
      {"sin",   "cos",  "tan",       "exp",   "exp2",   "log",     "log2",  "log10",  "pow", "floor", "ceil",
       "trunc", "rint", "nearbyint", "round", "lround", "llround", "lrint", "llrint", "fma", "ldexp"},
      name);
  return is_plain ? name.str() : "";
}

class FloatExpander {
 public:
  explicit FloatExpander(llvm::Instruction& instruction) : instruction_(instruction), b_(&instruction) {}

  // Null if the instruction stays.
  llvm::Value* expand() {
    if (auto* test = llvm::dyn_cast<llvm::FCmpInst>(&instruction_))
      return compare(test->getPredicate(), operand(0), operand(1));
    if (llvm::isa<llvm::SIToFPInst, llvm::UIToFPInst>(instruction_)) return from_integer();
    if (llvm::isa<llvm::FPToSIInst, llvm::FPToUIInst>(instruction_)) return to_integer();
    const auto* call = llvm::dyn_cast<llvm::IntrinsicInst>(&instruction_);
    switch (call == nullptr ? llvm::Intrinsic::not_intrinsic : call->getIntrinsicID()) {
      case llvm::Intrinsic::copysign: {
        const llvm::APInt sign = llvm::APInt::getSignMask(call->getType()->getPrimitiveSizeInBits());
        llvm::Value* magnitude = b_.CreateAnd(bits(operand(0)), ~sign);
        return b_.CreateBitCast(b_.CreateOr(magnitude, b_.CreateAnd(bits(operand(1)), sign)),
                                call->getType());
      }
      case llvm::Intrinsic::is_fpclass:
        return classify(llvm::cast<llvm::ConstantInt>(operand(1))->getZExtValue());
      case llvm::Intrinsic::fmuladd:
        return b_.CreateFAdd(b_.CreateFMul(operand(0), operand(1)), operand(2));
      case llvm::Intrinsic::minnum:  // the optimiser makes these only where there is no NaN
        return b_.CreateSelect(compare(llvm::CmpInst::FCMP_OLT, operand(0), operand(1)), operand(0),
                               operand(1));
      case llvm::Intrinsic::maxnum:
        return b_.CreateSelect(compare(llvm::CmpInst::FCMP_OGT, operand(0), operand(1)), operand(0),
                               operand(1));
      case llvm::Intrinsic::canonicalize:
        return operand(0);
      default:
        return nullptr;
    }
  }

 private:
  llvm::Value* operand(unsigned number) const { return instruction_.getOperand(number); }
  llvm::Value* bits(llvm::Value* value) {
    return b_.CreateBitCast(value, b_.getIntNTy(value->getType()->getPrimitiveSizeInBits()));
  }

  llvm::Value* compare(llvm::CmpInst::Predicate predicate, llvm::Value* left, llvm::Value* right) {
    using Test = llvm::CmpInst;
    if (predicate == Test::FCMP_FALSE || predicate == Test::FCMP_TRUE)
      return b_.getInt1(predicate == Test::FCMP_TRUE);
    const bool inverted = Test::isUnordered(predicate);
    if (inverted) predicate = Test::getInversePredicate(predicate);
    if (predicate == Test::FCMP_OLT || predicate == Test::FCMP_OLE) {
      std::swap(left, right);
      predicate = Test::getSwappedPredicate(predicate);
    }
    llvm::Type* type = left->getType();
    const llvm::FunctionCallee comparison = instruction_.getModule()->getOrInsertFunction(
        std::string(kOwnPrefix) + "compare." + std::to_string(type->getPrimitiveSizeInBits()),
        b_.getInt16Ty(), type, type);
    llvm::CallInst* status = b_.CreateCall(comparison, {left, right});
    status->setDoesNotAccessMemory();
    const uint16_t mask = predicate == Test::FCMP_OGE   ? kBelow
                          : predicate == Test::FCMP_OGT ? kBelow | kEqual
                          : predicate == Test::FCMP_ONE ? kEqual
                          : predicate == Test::FCMP_ORD ? kUnordered
                                                        : kEqual | kUnordered;
    return b_.CreateICmp(inverted ? Test::ICMP_NE : Test::ICMP_EQ, b_.CreateAnd(status, mask),
                         b_.getInt16(predicate == Test::FCMP_OEQ ? kEqual : 0));
  }

  // The 80287's integer that holds every value of the type, if the type is not an unsigned one of 64 bits.
  llvm::Type* signed_type_for(llvm::Type* type, bool is_signed) {
    const unsigned width = type->getIntegerBitWidth();
    if (width > 64)
      refuse(instruction_, "a floating type converts only to and from integers of up to 64 bits");
    return b_.getIntNTy(std::clamp<uint64_t>(llvm::PowerOf2Ceil(width + (is_signed ? 0 : 1)), 16, 64));
  }

  llvm::Value* from_integer() {
    const bool is_signed = llvm::isa<llvm::SIToFPInst>(instruction_);
    llvm::Value* number =
        b_.CreateIntCast(operand(0), signed_type_for(operand(0)->getType(), is_signed), is_signed);
    if (number != operand(0)) return b_.CreateSIToFP(number, instruction_.getType());
    if (is_signed) return nullptr;
    llvm::Type* exact = llvm::Type::getX86_FP80Ty(b_.getContext());
    llvm::Value* wrapped = b_.CreateSIToFP(number, exact);
    llvm::Value* whole = b_.CreateFAdd(wrapped, llvm::ConstantFP::get(exact, 0x1p64));
    return b_.CreateFPTrunc(b_.CreateSelect(b_.CreateIsNeg(number), whole, wrapped), instruction_.getType());
  }

  llvm::Value* to_integer() {
    const bool is_signed = llvm::isa<llvm::FPToSIInst>(instruction_);
    llvm::Type* type = signed_type_for(instruction_.getType(), is_signed);
    if (type != instruction_.getType())
      return b_.CreateTrunc(b_.CreateFPToSI(operand(0), type), instruction_.getType());
    if (is_signed) return nullptr;
    llvm::Type* real = operand(0)->getType();
    llvm::Value* is_high = compare(llvm::CmpInst::FCMP_OGE, operand(0), llvm::ConstantFP::get(real, 0x1p63));
    llvm::Value* wrapped = b_.CreateFSub(operand(0), llvm::ConstantFP::get(real, 0x1p64));
    return b_.CreateFPToSI(b_.CreateSelect(is_high, wrapped, operand(0)), type);
  }

  // The magnitudes of each class are one range of bit patterns.
  llvm::Value* classify(unsigned classes) {
    const llvm::fltSemantics& format = operand(0)->getType()->getFltSemantics();
    const llvm::APInt infinity = llvm::APFloat::getInf(format).bitcastToAPInt();
    const llvm::APInt sign = llvm::APInt::getSignMask(infinity.getBitWidth());
    const llvm::APInt zero(infinity.getBitWidth(), 0);
    const std::array<llvm::APInt, 7> starts{
        zero,     zero + 1,     llvm::APFloat::getSmallestNormalized(format).bitcastToAPInt(),
        infinity, infinity + 1, llvm::APFloat::getQNaN(format).bitcastToAPInt(),
        sign};
    constexpr std::array kKinds{llvm::fcZero, llvm::fcSubnormal, llvm::fcNormal,
                                llvm::fcInf,  llvm::fcSNan,      llvm::fcQNan};
    llvm::Value* pattern = bits(operand(0));
    llvm::Value* magnitude = b_.CreateAnd(pattern, ~sign);
    llvm::Value* result = b_.getFalse();
    for (size_t i = 0; i < kKinds.size(); ++i) {
      const unsigned wanted = classes & kKinds[i];
      if (wanted == 0) continue;
      const llvm::APInt start =
          wanted != kKinds[i] && (wanted & llvm::fcNegative) != 0 ? starts[i] | sign : starts[i];
      llvm::Value* distance = b_.CreateSub(wanted == kKinds[i] ? magnitude : pattern, b_.getInt(start));
      result = b_.CreateOr(b_.CreateICmpULT(distance, b_.getInt(starts[i + 1] - starts[i])), result);
    }
    return result;
  }

  llvm::Instruction& instruction_;
  llvm::IRBuilder<> b_;
};

}  // namespace

bool call_float_library(llvm::Module& module) {
  const auto is_floating = [](const llvm::Value* value) { return value->getType()->isFloatingPointTy(); };
  bool used = false;
  for (llvm::Function& function : module) {
    for (llvm::Instruction* instruction : instructions_of(function)) {
      used = used || is_floating(instruction) || llvm::any_of(instruction->operand_values(), is_floating);
      const std::string name = library_name(*instruction);
      if (name.empty()) continue;
      std::vector<llvm::Value*> arguments(instruction->value_op_begin(), instruction->value_op_end());
      if (llvm::isa<llvm::CallInst>(instruction)) arguments.pop_back();
      std::vector<llvm::Type*> types(arguments.size());
      llvm::transform(arguments, types.begin(), [](const llvm::Value* each) { return each->getType(); });
      const char* letter = types[0]->isFloatTy() ? "f" : types[0]->isDoubleTy() ? "" : "l";
      const llvm::FunctionCallee callee = module.getOrInsertFunction(
          name + letter, llvm::FunctionType::get(instruction->getType(), types, false));
      instruction->replaceAllUsesWith(llvm::IRBuilder<>(instruction).CreateCall(callee, arguments));
      instruction->eraseFromParent();
    }
  }
  return used;
}

void expand_floats(llvm::Function& function) {
  for (llvm::Instruction* instruction : instructions_of(function)) {
    llvm::Value* replacement = FloatExpander(*instruction).expand();
    if (replacement == nullptr) continue;
    instruction->replaceAllUsesWith(replacement);
    instruction->eraseFromParent();
  }
}

}  // namespace seg286::compiler
