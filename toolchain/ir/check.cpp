// SPDX-License-Identifier: MIT
// Finds what the compiler cannot translate, and names the source line.
#include <llvm/IR/DebugInfoMetadata.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/IR/IntrinsicInst.h>

#include "toolchain/ir/error.hpp"
#include "toolchain/ir/passes.hpp"

namespace seg286::compiler {
namespace {

const char* objection_to(const llvm::Type* type) {
  if (type->isFloatingPointTy() && !type->isFloatTy() && !type->isDoubleTy() && !type->isX86_FP80Ty())
    return "of the floating types, only float, double and long double are supported";
  if (type->isVectorTy()) return "vector types are not supported";
  if (type->isPointerTy() && type->getPointerAddressSpace() > kNearSpace)
    return "address spaces are not supported";
  for (const llvm::Type* part : type->subtypes()) {
    if (const char* objection = objection_to(part)) return objection;
  }
  return nullptr;
}

const char* objection_to(const llvm::Instruction& instruction) {
  if (instruction.isEHPad() || llvm::isa<llvm::InvokeInst>(instruction))
    return "exceptions are not supported";
  if (llvm::isa<llvm::CallBrInst>(instruction)) return "asm goto is not supported";
  const auto* intrinsic = llvm::dyn_cast<llvm::IntrinsicInst>(&instruction);
  if (intrinsic != nullptr && intrinsic->getIntrinsicID() == llvm::Intrinsic::threadlocal_address) {
    return "thread-local storage is not supported";
  }
  for (const llvm::Value* operand : instruction.operand_values()) {
    if (const char* objection = objection_to(operand->getType())) return objection;
  }
  return objection_to(instruction.getType());
}

bool has_line(const llvm::Instruction& instruction) {
  return instruction.getDebugLoc() && instruction.getDebugLoc().getLine() != 0;
}

}  // namespace

std::string place_of(const llvm::Function& function) {
  const llvm::DISubprogram* source = function.getSubprogram();
  return source == nullptr ? "" : source->getFilename().str() + ":" + std::to_string(source->getLine());
}

std::string place_of(const llvm::Instruction& instruction) {
  if (!has_line(instruction)) return place_of(*instruction.getFunction());
  const llvm::DILocation* place = instruction.getDebugLoc();
  return place->getFilename().str() + ":" + std::to_string(place->getLine()) + ":" +
         std::to_string(place->getColumn());
}

void refuse(const llvm::Instruction& instruction, const std::string& message) {
  throw SourceError(place_of(instruction), message);
}

void check_supported(const llvm::Module& module) {
  for (const llvm::Function& function : module) {
    // Parameters are stored by instructions that have no line, so those that have one are asked first.
    for (const bool with_line : {true, false}) {
      for (const llvm::Instruction& instruction : llvm::instructions(function)) {
        const char* objection = has_line(instruction) == with_line ? objection_to(instruction) : nullptr;
        if (objection != nullptr) refuse(instruction, objection);
      }
    }
  }
}

}  // namespace seg286::compiler
