// SPDX-License-Identifier: MIT
// Keeps things where a program or a debugger expects to find them in the frame.
#include <llvm/IR/DebugInfo.h>
#include <llvm/Transforms/Utils/ModuleUtils.h>

#include "toolchain/ir/passes.hpp"

namespace seg286::compiler {
namespace {

// Where Clang stores a parameter; null if it is converted first, as an old-style float is.
llvm::StoreInst* parameter_store(llvm::Argument& argument) {
  llvm::Value* value = &argument;
  if (value->hasOneUse() && llvm::isa<llvm::TruncInst>(value->user_back())) value = value->user_back();
  auto* store = value->hasOneUse() ? llvm::dyn_cast<llvm::StoreInst>(value->user_back()) : nullptr;
  return store != nullptr && llvm::isa<llvm::AllocaInst>(store->getPointerOperand()) ? store : nullptr;
}

llvm::CallInst* call_own(llvm::IRBuilderBase& builder, const char* name, llvm::Type* result,
                         llvm::ArrayRef<llvm::Value*> arguments) {
  llvm::Module& module = *builder.GetInsertBlock()->getModule();
  return builder.CreateCall(
      module.getOrInsertFunction(std::string(kOwnPrefix) + name, llvm::FunctionType::get(result, true)),
      arguments);
}

bool is_described(const llvm::Function& function) {
  const llvm::DISubprogram* source = function.getSubprogram();
  return function.hasOptNone() && source != nullptr &&
         source->getUnit()->getEmissionKind() == llvm::DICompileUnit::FullDebug;
}

}  // namespace

void leave_arguments_in_place(llvm::Function& function) {
  if (!function.hasFnAttribute(kWalksArguments) || function.isDeclaration()) return;
  std::vector<llvm::Value*> arguments;
  std::vector<std::pair<llvm::StoreInst*, uint64_t>> stores;
  uint64_t offset = 0;
  for (llvm::Argument& argument : function.args()) {
    if (llvm::StoreInst* store = parameter_store(argument); store != nullptr && !argument.hasStructRetAttr())
      stores.emplace_back(store, offset);
    llvm::Type* type = argument.hasByValAttr() ? argument.getParamByValType() : argument.getType();
    offset += llvm::alignTo(function.getDataLayout().getTypeAllocSize(type), 2);
    arguments.push_back(&argument);
  }
  // Being handed to the call keeps each argument alive.
  llvm::IRBuilder<> builder(&*function.front().getFirstNonPHIOrDbgOrAlloca());
  llvm::Value* first = call_own(builder, "arguments", builder.getPtrTy(), arguments);
  for (const auto& [store, at] : stores)
    store->getPointerOperand()->replaceAllUsesWith(builder.CreatePtrAdd(first, builder.getInt16(at)));
  for (const auto& [store, at] : stores) store->eraseFromParent();
  function.removeFnAttr(llvm::Attribute::AlwaysInline);
  function.addFnAttr(llvm::Attribute::NoInline);
  function.addFnAttr("thunk");  // or LLVM would drop the arguments that have no parameter
  function.addFnAttr("disable-tail-calls", "true");
  llvm::appendToCompilerUsed(*function.getParent(), &function);
}

void hold_variables(llvm::Module& module) {
  llvm::SmallPtrSet<const llvm::Metadata*, 32> described;
  for (const llvm::DICompileUnit* unit : module.debug_compile_units()) {
    if (!unit->isOptimized())
      described.insert(unit->getGlobalVariables().begin(), unit->getGlobalVariables().end());
  }
  std::vector<llvm::GlobalValue*> kept;
  for (llvm::GlobalVariable& variable : module.globals()) {
    if (!variable.hasPrivateLinkage() && described.contains(variable.getMetadata(llvm::LLVMContext::MD_dbg)))
      kept.push_back(&variable);
  }
  if (!kept.empty()) llvm::appendToCompilerUsed(module, std::exchange(kept, {}));
  run_pipeline(module, "globaldce");
  for (llvm::Function& function : module) {
    if (!is_described(function) || function.hasFnAttribute(llvm::Attribute::AlwaysInline)) continue;
    // One that far_ptr's references pass through is inlined, and must then be free to go.
    if (module.getFunction("__seg286_far") == nullptr) kept.push_back(&function);
    for (llvm::Instruction* local : instructions_of(function)) {
      if (!llvm::isa<llvm::AllocaInst>(local) || llvm::findDVRDeclares(local).empty()) continue;
      llvm::IRBuilder<> builder(local->getNextNode());
      call_own(builder, "hold", builder.getVoidTy(), local);
    }
  }
  if (!kept.empty()) llvm::appendToCompilerUsed(module, kept);
}

bool release_variable(llvm::Value& local) {
  const auto hold =
      llvm::find_if(local.users(), [](const llvm::User* user) { return is_own_call(*user, "hold"); });
  if (hold == local.user_end()) return false;
  llvm::cast<llvm::Instruction>(*hold)->eraseFromParent();
  return true;
}

void release_variables(llvm::Module& module) {
  llvm::Function* hold = module.getFunction(std::string(kOwnPrefix) + "hold");
  while (hold != nullptr && !hold->use_empty())
    llvm::cast<llvm::Instruction>(hold->user_back())->eraseFromParent();
}

}  // namespace seg286::compiler
