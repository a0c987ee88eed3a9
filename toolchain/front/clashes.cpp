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

bool is_call_error(unsigned id) {
  namespace diag = clang::diag;
  return id == diag::err_typecheck_call_too_many_args || id == diag::err_typecheck_call_too_many_args_one ||
         id == diag::err_typecheck_call_too_few_args || id == diag::err_typecheck_call_too_few_args_one;
}

bool introduces_tag(const clang::Token& token) {
  return token.isOneOf(clang::tok::kw_struct, clang::tok::kw_union, clang::tok::kw_enum);
}

}  // namespace

void Clashes::hide(Tokens& tokens, clang::Preprocessor& preprocessor) {
  namespace tok = clang::tok;
  names_.clear();
  if (preprocessor.getLangOpts().CPlusPlus) return;
  const clang::Token outside = tokens.back();
  std::vector<bool> in_record;  // for each brace that is open
  for (size_t at = 0; at + 1 < tokens.size(); ++at) {
    clang::Token& token = tokens[at];
    const clang::Token& before = at > 0 ? tokens[at - 1] : outside;
    if (token.is(tok::l_brace)) {
      const clang::Token& word = before.is(tok::identifier) && at > 1 ? tokens[at - 2] : before;
      in_record.push_back(word.isOneOf(tok::kw_struct, tok::kw_union));
    }
    if (token.is(tok::r_brace) && !in_record.empty()) in_record.pop_back();
    if (token.isNot(tok::identifier)) continue;
    const Name name(token.getIdentifierInfo()->getName(), introduces_tag(before));
    const bool is_system = preprocessor.getSourceManager().isInSystemHeader(token.getLocation());
    is_old_ |= in_record.empty() && before.isOneOf(tok::semi, tok::r_brace, tok::eof) &&
               tokens[at + 1].is(tok::l_paren);
    const bool is_member = before.isOneOf(tok::period, tok::arrow) ||
                           (!in_record.empty() && in_record.back() &&
                            tokens[at + 1].isOneOf(tok::semi, tok::comma, tok::l_square));
    if (is_system) names_[token.getLocation()] = name;
    if ((is_system || name.first == "main") && !is_member && hidden_.count(name) != 0)
      token.setIdentifierInfo(preprocessor.getIdentifierInfo(kHiddenPrefix + name.first));
  }
}

// The note that follows such an error points at the earlier declaration.
void Clashes::notice(clang::DiagnosticsEngine::Level level, const clang::Diagnostic& message) {
  const auto name = names_.find(message.getLocation());
  if (blames_header_ && level == clang::DiagnosticsEngine::Note && name != names_.end())
    hidden_.insert(name->second);
  blames_header_ = is_redeclaration_error(message.getID()) || (is_old_ && is_call_error(message.getID()));
  // Clang has a declaration of its own for main.
  if (is_old_ && message.getID() == clang::diag::err_main_arg_wrong) hidden_.emplace("main", false);
}

void Clashes::restore_names(llvm::Module& module) const {
  for (const auto& [name, is_tag] : hidden_) {
    llvm::GlobalValue* hidden = module.getNamedValue(kHiddenPrefix + name);
    if (hidden == nullptr || (!hidden->isDeclaration() && name != "main")) continue;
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
