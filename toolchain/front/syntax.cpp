// SPDX-License-Identifier: MIT
#include "toolchain/front/syntax.hpp"

#include <clang/AST/ASTContext.h>
#include <clang/AST/DeclCXX.h>
#include <clang/AST/DeclGroup.h>
#include <clang/AST/Expr.h>

namespace seg286::front {
namespace {

class SyntaxAdjuster : public clang::ASTConsumer {
 public:
  SyntaxAdjuster(const Target& target, std::set<std::string>& walkers) : target_(target), walkers_(walkers) {}

  void Initialize(clang::ASTContext& context) override { context_ = &context; }
  void HandleInlineFunctionDefinition(clang::FunctionDecl* function) override { visit(*function); }
  bool HandleTopLevelDecl(clang::DeclGroupRef group) override {
    for (clang::Decl* declaration : group) visit(*declaration);
    return true;
  }

 private:
  void visit(clang::Decl& declaration) {
    if (declaration.isTemplated() || declaration.isInvalidDecl()) return;
    if (auto* constructor = llvm::dyn_cast<clang::CXXConstructorDecl>(&declaration)) {
      for (clang::CXXCtorInitializer* each : constructor->inits()) visit(each->getInit());
    }
    if (auto* function = llvm::dyn_cast<clang::FunctionDecl>(&declaration)) {
      if (function->doesThisDeclarationHaveABody()) visit(function->getBody());
    } else if (auto* variable = llvm::dyn_cast<clang::VarDecl>(&declaration)) {
      visit(variable->getInit());
    } else if (llvm::isa<clang::NamespaceDecl, clang::LinkageSpecDecl>(declaration)) {
      for (clang::Decl* inner : llvm::cast<clang::DeclContext>(declaration).decls()) visit(*inner);
    }
  }

  void visit(clang::Stmt* root) {
    for (std::vector<clang::Stmt*> work{root}; !work.empty();) {
      clang::Stmt* statement = work.back();
      work.pop_back();
      if (statement == nullptr) continue;
      if (auto* element = llvm::dyn_cast<clang::ArraySubscriptExpr>(statement)) keep_long_index(*element);
      if (!context_->getLangOpts().CPlusPlus) {
        if (auto* call = llvm::dyn_cast<clang::CallExpr>(statement)) pass_as_written(*call);
        if (auto* operation = llvm::dyn_cast<clang::UnaryOperator>(statement)) note_walker(*operation);
      }
      llvm::append_range(work, statement->children());
    }
  }

  // Clang cuts a subscript to the width of size_t, but not what is added to a pointer: p[i] becomes (p +
  // i)[0].
  void keep_long_index(clang::ArraySubscriptExpr& element) {
    clang::Expr* base = element.getBase();
    const clang::QualType type = base->getType();
    if (element.isInstantiationDependent() || !type->isPointerType() ||
        !target_.is_huge(type->getPointeeType().getAddressSpace())) {
      return;
    }
    element.setLHS(clang::BinaryOperator::Create(*context_, base, element.getIdx(), clang::BO_Add, type,
                                                 clang::VK_PRValue, clang::OK_Ordinary, element.getExprLoc(),
                                                 {}));
    element.setRHS(clang::IntegerLiteral::Create(*context_, {16, 0}, context_->IntTy, element.getExprLoc()));
  }

  // Having seen an old-style definition, Clang converts the arguments to its parameters' types. An old
  // program that hands a long to two ints, two ints to a long, or an int on to printf through a pointer,
  // needs their words.
  void pass_as_written(clang::CallExpr& call) {
    const clang::FunctionDecl* callee = call.getDirectCallee();
    if (callee == nullptr || callee->hasPrototype()) return;
    const bool has_extra = call.getNumArgs() > callee->getNumParams();
    for (unsigned i = 0; i < call.getNumArgs(); ++i) {
      auto* conversion = llvm::dyn_cast<clang::ImplicitCastExpr>(call.getArg(i));
      if (conversion == nullptr) continue;
      clang::Expr* written = conversion->getSubExpr();
      const clang::CastKind kind = conversion->getCastKind();
      if (kind != clang::CK_FloatingToIntegral && context_->isPromotableIntegerType(written->getType()))
        continue;
      const bool resizes = kind == clang::CK_IntegralCast || kind == clang::CK_PointerToIntegral;
      const bool narrows =
          context_->getTypeSize(written->getType()) > context_->getTypeSize(conversion->getType());
      if (kind == clang::CK_FloatingToIntegral) {
        conversion->setType(context_->DoubleTy);
        conversion->setCastKind(clang::CK_FloatingCast);
      } else if ((resizes && (narrows || has_extra)) || kind == clang::CK_IntegralToPointer) {
        call.setArg(i, written);
      }
    }
  }

  void note_walker(const clang::UnaryOperator& operation) {
    const auto* name = llvm::dyn_cast<clang::DeclRefExpr>(operation.getSubExpr()->IgnoreParens());
    if (operation.getOpcode() != clang::UO_AddrOf || name == nullptr ||
        !llvm::isa<clang::ParmVarDecl>(name->getDecl())) {
      return;
    }
    const auto* function = llvm::dyn_cast<clang::FunctionDecl>(name->getDecl()->getDeclContext());
    if (function != nullptr && (function->isVariadic() || !function->hasWrittenPrototype()))
      walkers_.insert(function->getName().str());
  }

  const Target& target_;
  std::set<std::string>& walkers_;
  clang::ASTContext* context_ = nullptr;
};

}  // namespace

std::unique_ptr<clang::ASTConsumer> make_syntax_adjuster(const Target& target,
                                                         std::set<std::string>& walkers) {
  return std::make_unique<SyntaxAdjuster>(target, walkers);
}

}  // namespace seg286::front
