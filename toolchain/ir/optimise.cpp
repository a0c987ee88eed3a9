// SPDX-License-Identifier: MIT
#include "toolchain/ir/optimise.hpp"

#include <llvm-c/Transforms/PassBuilder.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/IR/Verifier.h>

#include "toolchain/ir/passes.hpp"

namespace seg286::compiler {
namespace {

// LLVM's usual 225 suits machines with megabytes of code and a costly call.
constexpr int kInlineThreshold = 90;
constexpr const char* kWasOptNone = "seg286-optnone";

// LLVM's passes skip a function compiled at -O0, but a few of them are needed for any translation.
template <class Action>
void including_unoptimised(llvm::Module& module, Action action) {
  for (llvm::Function& function : module) {
    if (function.hasOptNone()) function.addFnAttr(kWasOptNone);
    function.removeFnAttr(llvm::Attribute::OptimizeNone);
  }
  action();
  for (llvm::Function& function : module) {
    if (function.hasFnAttribute(kWasOptNone)) function.addFnAttr(llvm::Attribute::OptimizeNone);
  }
}

void describe_functions(llvm::Module& module) {
  for (llvm::Function& function : module) {
    // No name has a meaning to the optimiser, but it may still turn loops into block moves and fills.
    function.removeFnAttr("no-builtins");
    if (!function.isIntrinsic()) function.addFnAttr(llvm::Attribute::NoBuiltin);
    // The only switch that keeps the vectorisers of the default pipelines away.
    if (!function.isDeclaration()) function.addFnAttr(llvm::Attribute::NoImplicitFloat);
    // LLVM would repair a call that has no prototype by widening its variable arguments to 32 bits, unless
    // the callee is a thunk.
    if (function.isVarArg()) function.addFnAttr("thunk");
    const llvm::StringRef name = function.getName();
    if (name == "main") {  // debuggers and profiles look for it
      function.removeFnAttr(llvm::Attribute::AlwaysInline);
      function.addFnAttr(llvm::Attribute::NoInline);
    }
    if (name == "setjmp" || name == "_setjmp" || name == "sigsetjmp" || name == "vfork") {
      function.addFnAttr(llvm::Attribute::ReturnsTwice);
    }
    if (!function.isDeclaration() || !name.starts_with("__seg286_") || name == "__seg286_init") continue;
    function.addFnAttr(llvm::Attribute::NoCallback);
    function.setDoesNotThrow();
    if (name.ends_with("_selector")) {
      function.setDoesNotAccessMemory();
      function.setWillReturn();
      function.addFnAttr("call-inline-cost", "0");
    }
  }
}

void verify(const llvm::Module& module) {
  std::string complaint;
  llvm::raw_string_ostream stream(complaint);
  if (llvm::verifyModule(module, &stream)) throw std::logic_error("invalid IR: " + complaint);
}

}  // namespace

void run_pipeline(llvm::Module& module, const std::string& pipeline) {
  LLVMPassBuilderOptionsRef options = LLVMCreatePassBuilderOptions();
  LLVMPassBuilderOptionsSetLoopUnrolling(options, 0);
  LLVMPassBuilderOptionsSetCallGraphProfile(options, 0);
  LLVMPassBuilderOptionsSetInlinerThreshold(options, kInlineThreshold);
  LLVMErrorRef error = LLVMRunPasses(llvm::wrap(&module), pipeline.c_str(), nullptr, options);
  LLVMDisposePassBuilderOptions(options);
  if (error != nullptr) throw std::logic_error(llvm::toString(llvm::unwrap(error)));
}

std::vector<llvm::Instruction*> instructions_of(llvm::Function& function) {
  std::vector<llvm::Instruction*> list;
  for (llvm::Instruction& instruction : llvm::instructions(function)) list.push_back(&instruction);
  return list;
}

void optimise(llvm::Module& module, bool small) {
  verify(module);
  for (llvm::GlobalObject& object : module.global_objects()) object.setComdat(nullptr);
  hold_variables(module);
  including_unoptimised(module, [&] {
    run_pipeline(module, "always-inline,globaldce,function(lower-atomic,sroa)");
    lower_far_pointers(module);
  });
  hide_pointer_numbers(module);
  describe_functions(module);
  for (llvm::Function& function : module) allow_large_objects(function);
  run_pipeline(module, "cgscc(function-attrs)");
  flatten_struct_arguments(module);
  verify(module);
  run_pipeline(module, small ? "default<Os>" : "default<O2>");
  including_unoptimised(module, [&] { run_pipeline(module, "function(lower-constant-intrinsics)"); });
  release_variables(module);
  check_supported(module);
  reduce_strength(module);
  for (llvm::Function& function : module) {
    expand_floats(function);
    expand_operations(function);
    branch_for_selects(function);
  }
  verify(module);
}

}  // namespace seg286::compiler
