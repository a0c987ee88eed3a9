// SPDX-License-Identifier: MIT
// What a memory model changes in the IR, apart from huge pointers.
#include <llvm/ADT/SetVector.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/IR/InstIterator.h>

#include "toolchain/ir/passes.hpp"

namespace seg286::compiler {
namespace {

constexpr const char* kSegmentPrefix = "seg286.segment.";

bool is_far_pointer(const llvm::Module& module, llvm::Type* type) {
  return type->isPointerTy() && module.getDataLayout().getTypeSizeInBits(type) == 32;
}

void replace(llvm::Instruction& instruction, llvm::Value* value) {
  instruction.replaceAllUsesWith(value);
  instruction.eraseFromParent();
}

void find_numbered_pointers(llvm::Value* value, llvm::SmallPtrSetImpl<llvm::Value*>& seen,
                            std::vector<llvm::WeakTrackingVH>& found) {
  if (!llvm::isa<llvm::ConstantExpr, llvm::ConstantAggregate>(value) || !seen.insert(value).second) return;
  auto* constant = llvm::cast<llvm::Constant>(value);
  for (llvm::Value* part : constant->operand_values()) find_numbered_pointers(part, seen, found);
  if (llvm::Operator::getOpcode(value) == llvm::Instruction::IntToPtr &&
      llvm::isa<llvm::ConstantInt>(constant->getOperand(0))) {
    found.emplace_back(value);
  }
}

void name_segment(llvm::Module& module, llvm::Constant& pointer) {
  const llvm::APInt address =
      llvm::cast<llvm::ConstantInt>(pointer.getOperand(0))->getValue().zextOrTrunc(32);
  if (!is_far_pointer(module, pointer.getType()) || address.isIntN(16)) return;
  const unsigned space = pointer.getType()->getPointerAddressSpace();
  const std::string name =
      kSegmentPrefix + std::to_string(address.getZExtValue() >> 16) + "." + std::to_string(space);
  llvm::Type* byte = llvm::Type::getInt8Ty(module.getContext());
  llvm::GlobalVariable* segment = module.getNamedGlobal(name);
  if (segment == nullptr) {
    segment = new llvm::GlobalVariable(module, llvm::ArrayType::get(byte, 0), false,
                                       llvm::GlobalValue::ExternalLinkage, nullptr, name, nullptr,
                                       llvm::GlobalValue::NotThreadLocal, space);
  }
  llvm::Constant* offset = llvm::ConstantInt::get(module.getContext(), address.trunc(16));
  pointer.replaceAllUsesWith(llvm::ConstantExpr::getGetElementPtr(byte, segment, offset));
}

void hide_conversion(llvm::Instruction& cast) {
  const llvm::Module& module = *cast.getModule();
  llvm::IRBuilder<> builder(&cast);
  llvm::Value* source = cast.getOperand(0);
  if (llvm::isa<llvm::IntToPtrInst>(cast) && is_far_pointer(module, cast.getType()) &&
      source->getType()->getIntegerBitWidth() > 16) {
    llvm::Value* selector = builder.CreateTrunc(builder.CreateLShr(source, 16), builder.getInt16Ty());
    replace(cast, make_pointer(builder, selector, builder.CreateTrunc(source, builder.getInt16Ty()),
                               cast.getType()));
  } else if (llvm::isa<llvm::AddrSpaceCastInst>(cast) && !is_far_pointer(module, cast.getType())) {
    // LLVM takes a conversion to near and back for nothing.
    replace(cast,
            builder.CreateIntToPtr(builder.CreatePtrToInt(source, builder.getInt16Ty()), cast.getType()));
  }
}

// With large data, what __seg286_far gives is a pointer like any other.
void lower_far_marker(llvm::Module& module) {
  llvm::Function* marker = module.getFunction("__seg286_far");
  if (marker == nullptr) return;
  for (llvm::User* user : llvm::make_early_inc_range(marker->users())) {
    auto* call = llvm::dyn_cast<llvm::CallInst>(user);
    if (call == nullptr || call->getCalledFunction() != marker) continue;
    llvm::IRBuilder<> builder(call);
    replace(*call, make_pointer(builder, call->getArgOperand(0), call->getArgOperand(1), call->getType()));
  }
}

// A pointer to a member function has a ptrdiff_t for the function, which in the large model is too short.
// It gets the offset of a near variable that holds the address.
void lower_member_pointers(llvm::Module& module) {
  llvm::Type* word = llvm::Type::getInt16Ty(module.getContext());
  for (llvm::Function& function : module) {
    for (llvm::Instruction* cast : instructions_of(function)) {
      if (!cast->getName().starts_with("memptr.nonvirtualfn")) continue;
      llvm::IRBuilder<> builder(cast);
      llvm::Value* cell = builder.CreateIntToPtr(cast->getOperand(0), builder.getPtrTy(kNearSpace));
      replace(*cast, builder.CreateLoad(cast->getType(), cell));
    }
    if (!function.getName().starts_with("_ZN") && !function.getName().starts_with("_ZZ")) continue;
    llvm::Constant* offset = llvm::ConstantExpr::getPtrToInt(&function, word);
    llvm::ConstantExpr::getIntToPtr(offset, function.getType())->replaceAllUsesWith(&function);
    if (offset->isConstantUsed()) {
      const auto linkage = function.hasLocalLinkage() ? llvm::GlobalValue::PrivateLinkage
                                                      : llvm::GlobalValue::LinkOnceODRLinkage;
      auto* cell = new llvm::GlobalVariable(module, function.getType(), true, linkage, &function,
                                            ".member." + function.getName(), nullptr,
                                            llvm::GlobalValue::NotThreadLocal, kNearSpace);
      cell->setAlignment(llvm::Align(2));
      offset->replaceAllUsesWith(llvm::ConstantExpr::getPtrToInt(cell, word));
    }
    function.removeDeadConstantUsers();
  }
}

}  // namespace

Model model_of(const llvm::Module& module) {
  const auto* flag = llvm::mdconst::dyn_extract_or_null<llvm::ConstantInt>(module.getModuleFlag(kModelFlag));
  return static_cast<Model>(flag == nullptr ? 0 : flag->getLimitedValue(static_cast<int>(Model::kHuge)));
}

bool is_own_call(const llvm::Value& value, llvm::StringRef name) {
  const auto* call = llvm::dyn_cast<llvm::CallInst>(&value);
  llvm::StringRef callee = call == nullptr ? "" : call->getCalledOperand()->getName();
  return callee.consume_front(kOwnPrefix) && callee.starts_with(name);
}

llvm::Value* make_pointer(llvm::IRBuilderBase& builder, llvm::Value* selector, llvm::Value* offset,
                          llvm::Type* type) {
  llvm::FunctionCallee maker = builder.GetInsertBlock()->getModule()->getOrInsertFunction(
      std::string(kOwnPrefix) + "pointer." + std::to_string(type->getPointerAddressSpace()), type,
      builder.getInt16Ty(), builder.getInt16Ty());
  auto* function = llvm::cast<llvm::Function>(maker.getCallee());
  // Not speculatable: a result that became a reference counts as readable, and its load would move with it.
  function->setDoesNotAccessMemory();
  function->setDoesNotThrow();
  function->setWillReturn();
  function->addFnAttr(llvm::Attribute::NoCallback);
  function->addFnAttr("call-inline-cost", "0");
  return builder.CreateCall(maker, {selector, offset});
}

std::optional<uint16_t> numbered_segment(const llvm::GlobalValue& value) {
  llvm::StringRef name = value.getName();
  uint16_t selector = 0;
  if (!name.consume_front(kSegmentPrefix) || name.consumeInteger(10, selector)) return std::nullopt;
  return selector;
}

void hide_pointer_numbers(llvm::Module& module) {
  llvm::SmallPtrSet<llvm::Value*, 32> seen;
  std::vector<llvm::WeakTrackingVH> constants;
  for (llvm::GlobalVariable& variable : module.globals()) {
    if (variable.hasInitializer()) find_numbered_pointers(variable.getInitializer(), seen, constants);
  }
  for (llvm::Function& function : module) {
    for (llvm::Instruction* instruction : instructions_of(function)) {
      for (llvm::Value* operand : instruction->operand_values())
        find_numbered_pointers(operand, seen, constants);
      if (instruction->isCast()) hide_conversion(*instruction);
    }
  }
  for (llvm::Value* constant : constants) name_segment(module, *llvm::cast<llvm::Constant>(constant));
}

void adapt_to_model(llvm::Module& module) {
  const Model model = model_of(module);
  module.setDataLayout(data_layout(model, true));
  if (model == Model::kLarge) lower_member_pointers(module);
  if (has_far_data(model)) lower_far_marker(module);
  lower_huge_pointers(module);
  module.setDataLayout(data_layout(model, false));
  hide_pointer_numbers(module);
}

}  // namespace seg286::compiler
