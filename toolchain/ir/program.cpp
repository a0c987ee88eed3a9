// SPDX-License-Identifier: MIT
#include "toolchain/ir/program.hpp"

#include <llvm-c/Core.h>
#include <llvm/Bitcode/BitcodeReader.h>
#include <llvm/Demangle/Demangle.h>
#include <llvm/IR/Constants.h>
#include <llvm/Linker/Linker.h>

#include "toolchain/ir/optimise.hpp"
#include "toolchain/ir/passes.hpp"
#include "toolchain/select/module.hpp"

namespace seg286::compiler {
namespace {

// A library may define it beside what only programs with floating point need, such as printf's %f.
constexpr const char* kFloatSupport = "__seg286_floats";

std::string link_name(const llvm::GlobalValue& value) {
  return llvm::GlobalValue::dropLLVMManglingEscape(value.getName()).str();
}

bool is_offered(const llvm::GlobalValue& value) {
  return !value.isDeclarationForLinker() && !value.hasLocalLinkage() && !value.hasAppendingLinkage();
}

Names offered_by(const llvm::Module& module) {
  Names names;
  for (const llvm::GlobalValue& value : module.global_values()) {
    if (is_offered(value)) names.insert(link_name(value));
  }
  return names;
}

void record_diagnostic(LLVMDiagnosticInfoRef info, void* text) {
  if (LLVMGetDiagInfoSeverity(info) != LLVMDSError) return;
  char* description = LLVMGetDiagInfoDescription(info);
  *static_cast<std::string*>(text) = description;
  LLVMDisposeMessage(description);
}

// Uses within the module go to a declaration of the same name; the definition stays, nameless, for its
// aliases.
void withdraw(llvm::GlobalValue& value) {
  llvm::Module& module = *value.getParent();
  llvm::GlobalValue* declaration = nullptr;
  if (auto* type = llvm::dyn_cast<llvm::FunctionType>(value.getValueType())) {
    declaration = llvm::Function::Create(type, llvm::GlobalValue::ExternalLinkage, "", module);
  } else {
    declaration = new llvm::GlobalVariable(module, value.getValueType(), false,
                                           llvm::GlobalValue::ExternalLinkage, nullptr, "", nullptr,
                                           llvm::GlobalValue::NotThreadLocal, value.getAddressSpace());
  }
  declaration->takeName(&value);
  value.replaceUsesWithIf(declaration,
                          [](llvm::Use& use) { return !llvm::isa<llvm::GlobalAlias>(use.getUser()); });
  value.setLinkage(llvm::GlobalValue::PrivateLinkage);
}

// `int optind;` in an old program means the library's variable.
bool is_tentatively_in(const llvm::Module& module, const llvm::GlobalValue& value) {
  const llvm::GlobalVariable* known = module.getNamedGlobal(value.getName());
  return known != nullptr && known->hasCommonLinkage() && known->getValueType() == value.getValueType();
}

}  // namespace

bool is_bitcode(const std::string& bytes) { return bytes.rfind("BC\xC0\xDE", 0) == 0; }

Program::Program(Model model) : model_(model), context_(std::make_unique<llvm::LLVMContext>()) {
  LLVMContextSetDiagnosticHandler(llvm::wrap(context_.get()), record_diagnostic, &diagnostic_);
  module_ = std::make_unique<llvm::Module>("program", *context_);
}

Program::~Program() = default;

std::unique_ptr<llvm::Module> Program::parse(const std::string& name, const std::string& bitcode,
                                             bool with_bodies) {
  const llvm::MemoryBufferRef buffer(bitcode, name);
  auto module = with_bodies ? llvm::parseBitcodeFile(buffer, *context_)
                            : llvm::getLazyBitcodeModule(buffer, *context_, true);
  if (!module)
    throw std::runtime_error(name + ": damaged object file: " + llvm::toString(module.takeError()));
  if ((*module)->getTargetTriple() != "msp430")
    throw std::runtime_error(name + ": not an object file for the 286");
  return std::move(*module);
}

Names Program::definitions_in(const std::string& name, const std::string& bitcode) {
  return offered_by(*parse(name, bitcode, false));
}

void Program::add(const std::string& name, const std::string& bitcode, const Names& overridden) {
  auto added = parse(name, bitcode, true);
  if (model_of(*added) != model_) {
    throw std::runtime_error(name + " was compiled with " + option_for(model_of(*added)) +
                             ", but the program is linked with " + option_for(model_));
  }
  check_supported(*added);
  uses_floats_ |= call_float_library(*added);
  for (llvm::Function& function : *added) leave_arguments_in_place(function);
  adapt_to_model(*added);
  std::vector<llvm::GlobalValue*> withdrawn;
  for (llvm::GlobalValue& value : added->global_values()) {
    if (!is_offered(value) || value.hasLinkOnceLinkage()) continue;
    if (overridden.count(link_name(value)) != 0 && !is_tentatively_in(*module_, value)) {
      withdrawn.push_back(&value);
    } else if (value.hasExternalLinkage() && !origins_.emplace(link_name(value), name).second) {
      throw std::runtime_error("'" + llvm::demangle(link_name(value)) + "' is defined in both " +
                               origins_[link_name(value)] + " and " + name);
    }
  }
  for (llvm::GlobalValue* value : withdrawn) withdraw(*value);
  if (module_->getTargetTriple().empty()) {
    module_ = std::move(added);
  } else if (llvm::Linker::linkModules(*module_, std::move(added))) {
    throw std::runtime_error(name + ": " + diagnostic_);
  }
}

Names Program::defined() const { return offered_by(*module_); }

Names Program::undefined() const {
  Names names;
  for (const llvm::GlobalValue& value : module_->global_values()) {
    if (value.isDeclarationForLinker() && !value.hasExternalWeakLinkage()) names.insert(link_name(value));
  }
  if (uses_floats_) names.insert(kFloatSupport);
  return names;
}

Translation Program::translate(const TranslationOptions& options, const Names& elsewhere) {
  if (module_->getTargetTriple().empty()) return {};
  for (llvm::GlobalValue& value : module_->global_values()) {
    if (!options.whole_program) break;
    if (value.hasExternalWeakLinkage() && elsewhere.count(link_name(value)) == 0) {
      value.replaceAllUsesWith(llvm::Constant::getNullValue(value.getType()));
    } else if (is_offered(value)) {
      const bool exported = options.exported.count(link_name(value)) != 0;
      value.setVisibility(llvm::GlobalValue::DefaultVisibility);
      value.setLinkage(exported ? llvm::GlobalValue::ExternalLinkage : llvm::GlobalValue::InternalLinkage);
    }
  }
  optimise(*module_, options.small);
  const auto module = std::exchange(module_, std::make_unique<llvm::Module>("program", *context_));
  return translate_module(*module, options);
}

}  // namespace seg286::compiler
