// SPDX-License-Identifier: MIT
#include "toolchain/front/clashes.hpp"

#include <clang/Basic/DiagnosticSema.h>

namespace seg286::front {
namespace {

constexpr const char* kHiddenPrefix = "__hidden_";

bool is_redeclaration_error(unsigned id) {
  namespace diag = clang::diag;
  return id == diag::err_conflicting_types || id == diag::err_redefinition ||
         id == diag::err_redefinition_different_kind || id == diag::err_redefinition_different_type ||
         id == diag::err_redeclaration_different_type || id == diag::err_redefinition_different_typedef ||
         id == diag::err_static_non_static || id == diag::err_non_static_static;
}

}  // namespace

void Clashes::hide(Tokens& tokens, clang::Preprocessor& preprocessor) {
  names_.clear();
  suspect_ = nullptr;
  if (preprocessor.getLangOpts().CPlusPlus) return;
  bool is_tag = false;
  for (clang::Token& token : tokens) {
    if (token.is(clang::tok::identifier)) {
      const Name name(token.getIdentifierInfo()->getName(), is_tag);
      if (!preprocessor.getSourceManager().isInSystemHeader(token.getLocation())) {
        names_[token.getLocation()] = name;
      } else if (hidden_.count(name) != 0) {
        token.setIdentifierInfo(preprocessor.getIdentifierInfo(kHiddenPrefix + name.first));
      }
    }
    is_tag = token.isOneOf(clang::tok::kw_struct, clang::tok::kw_union, clang::tok::kw_enum);
  }
}

// The note that follows such an error points at the earlier declaration.
void Clashes::notice(clang::DiagnosticsEngine::Level level, const clang::Diagnostic& message) {
  const Name* suspect = std::exchange(suspect_, nullptr);
  if (message.getLocation().isInvalid()) return;
  if (level == clang::DiagnosticsEngine::Note && suspect != nullptr &&
      message.getSourceManager().isInSystemHeader(message.getLocation())) {
    hidden_.insert(*suspect);
  }
  const auto name = names_.find(message.getLocation());
  if (is_redeclaration_error(message.getID()) && name != names_.end()) suspect_ = &name->second;
}

void Clashes::restore_names(llvm::Module& module) const {
  for (const auto& [name, is_tag] : hidden_) {
    llvm::GlobalValue* hidden = module.getNamedValue(kHiddenPrefix + name);
    if (hidden == nullptr || !hidden->isDeclaration()) continue;
    llvm::GlobalValue* real = module.getNamedValue(name);
    if (real != nullptr && real->hasLocalLinkage()) real->setName(name + ".own");
    if (real == nullptr || real->hasLocalLinkage()) {
      hidden->setName(name);
    } else {
      hidden->replaceAllUsesWith(real);
      hidden->eraseFromParent();
    }
  }
}

}  // namespace seg286::front
