// SPDX-License-Identifier: MIT
#include "toolchain/front/front_end.hpp"

#include <clang/CodeGen/ModuleBuilder.h>
#include <clang/Frontend/CompilerInstance.h>
#include <clang/Frontend/FrontendAction.h>
#include <clang/Frontend/MultiplexConsumer.h>
#include <clang/Frontend/TextDiagnosticPrinter.h>
#include <clang/FrontendTool/Utils.h>
#include <llvm/Bitcode/BitcodeWriter.h>
#include <llvm/IR/IRBuilder.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/IR/IntrinsicInst.h>
#include <llvm/IR/Verifier.h>

#include <stdexcept>

#include "toolchain/front/clashes.hpp"
#include "toolchain/front/syntax.hpp"

namespace seg286::front {
namespace {

constexpr size_t kSpareEnds = 8;  // end-of-file tokens, for the parser's look-ahead

// Keeps the messages of one attempt, which are printed only if it is the last.
class Messages : public clang::TextDiagnosticPrinter {
 public:
  Messages(llvm::raw_ostream& text, clang::DiagnosticOptions& options, Clashes& clashes)
      : TextDiagnosticPrinter(text, &options), clashes_(clashes) {}

  void HandleDiagnostic(clang::DiagnosticsEngine::Level level, const clang::Diagnostic& message) override {
    clashes_.notice(level, message);
    TextDiagnosticPrinter::HandleDiagnostic(level, message);
  }

 private:
  Clashes& clashes_;
};

// The address spaces get the names of their keywords.
void print_messages(std::string text) {
  for (const auto& [borrowed, own] : {std::pair<std::string_view, std::string_view>("__generic ", "far "),
                                      {"'__generic'", "'far'"},
                                      {"__attribute__((address_space(2)))", "huge"}}) {
    for (size_t at = 0; (at = text.find(borrowed, at)) != std::string::npos;)
      text.replace(at, borrowed.size(), own);
  }
  llvm::errs() << text;
}

Target& install_target(clang::CompilerInstance& clang, const Job& job) {
  auto* target = new Target(clang.getTarget(), job);
  clang.setTarget(target);
  return *target;
}

// Clang hands an int to some intrinsics that take 32 bits, as if an int had them everywhere.
void widen_intrinsic_arguments(llvm::Function& function) {
  for (llvm::Instruction& instruction : llvm::instructions(function)) {
    auto* call = llvm::dyn_cast<llvm::IntrinsicInst>(&instruction);
    for (unsigned i = 0; call != nullptr && i < call->getFunctionType()->getNumParams(); ++i) {
      llvm::Type* wanted = call->getFunctionType()->getParamType(i);
      if (wanted->isIntegerTy() && call->getArgOperand(i)->getType()->isIntegerTy())
        call->setArgOperand(i, llvm::IRBuilder<>(call).CreateSExtOrTrunc(call->getArgOperand(i), wanted));
    }
  }
}

class CompileAction : public clang::ASTFrontendAction {
 public:
  CompileAction(const Job& job, Clashes& clashes) : job_(job), clashes_(clashes) {}

  std::string bitcode;

 private:
  bool BeginInvocation(clang::CompilerInstance& clang) override {
    target_ = &install_target(clang, job_);
    // The passes for these models know some of Clang's instructions by their names.
    clang.getCodeGenOpts().DiscardValueNames = !has_far_data(job_.model);
    clang.getFrontendOpts().DisableFree = false;
    return true;
  }

  std::unique_ptr<clang::ASTConsumer> CreateASTConsumer(clang::CompilerInstance& clang,
                                                        llvm::StringRef file) override {
    clang.getPreprocessor().setTokenWatcher([this](const clang::Token& token) { watch(token); });
    generator_ = clang::CreateLLVMCodeGen(clang.getDiagnostics(), file, &clang.getVirtualFileSystem(),
                                          clang.getHeaderSearchOpts(), clang.getPreprocessorOpts(),
                                          clang.getCodeGenOpts(), context_);
    std::vector<std::unique_ptr<clang::ASTConsumer>> consumers;
    consumers.push_back(make_syntax_adjuster(*target_, walkers_));
    consumers.emplace_back(generator_);
    return std::make_unique<clang::MultiplexConsumer>(std::move(consumers));
  }

  // Clang has no filter between its preprocessor and its parser. So when the parser asks for the first token,
  // the whole file is read, changed, and put back.
  void watch(const clang::Token& token) {
    const auto mark = source_.huge_arrays.find(token.getLocation());
    if (mark != source_.huge_arrays.end()) target_->allow_huge_array(mark->second);
    if (std::exchange(started_, true) || token.is(clang::tok::eof)) return;
    clang::Preprocessor& preprocessor = getCompilerInstance().getPreprocessor();
    Tokens all{token};
    while (all.back().isNot(clang::tok::eof)) preprocessor.Lex(all.emplace_back());
    clashes_.hide(all, preprocessor);
    source_ = translate_keywords(std::move(all), job_, preprocessor);
    source_.tokens.resize(source_.tokens.size() + kSpareEnds, source_.tokens.back());
    const_cast<clang::Token&>(token) = source_.tokens.front();
    preprocessor.EnterTokenStream(llvm::ArrayRef(source_.tokens).drop_front(), true, false);
  }

  void EndSourceFileAction() override {
    clang::DiagnosticsEngine& messages = getCompilerInstance().getDiagnostics();
    if (generator_ == nullptr || messages.hasErrorOccurred()) return;
    llvm::Module& module = *generator_->GetModule();
    module.addModuleFlag(llvm::Module::Error, compiler::kModelFlag, static_cast<uint32_t>(job_.model));
    for (llvm::Function& function : module) {
      if (walkers_.count(function.getName().str()) != 0) function.addFnAttr(compiler::kWalksArguments);
      if (!job_.reuse_segments) function.addFnAttr(compiler::kReloadsSegments);
      widen_intrinsic_arguments(function);
    }
    clashes_.restore_names(module);
    std::string complaint;
    if (llvm::raw_string_ostream stream(complaint); llvm::verifyModule(module, &stream)) {
      messages.Report(messages.getCustomDiagID(
          clang::DiagnosticsEngine::Error, "%0 uses something that Clang cannot translate for the 286: %1"))
          << getCurrentFile() << complaint;
      return;
    }
    llvm::raw_string_ostream stream(bitcode);
    llvm::WriteBitcodeToFile(module, stream);
  }

  const Job& job_;
  Clashes& clashes_;
  llvm::LLVMContext context_;
  Target* target_ = nullptr;
  clang::CodeGenerator* generator_ = nullptr;
  std::set<std::string> walkers_;
  Translated source_;
  bool started_ = false;
};

class PreprocessAction : public clang::WrapperFrontendAction {
 public:
  PreprocessAction(clang::CompilerInstance& clang, const Job& job)
      : WrapperFrontendAction(clang::CreateFrontendAction(clang)), job_(job) {}

 private:
  bool BeginInvocation(clang::CompilerInstance& clang) override {
    install_target(clang, job_);
    return WrapperFrontendAction::BeginInvocation(clang);
  }

  const Job& job_;
};

// Null after a bad option, which has been reported.
std::unique_ptr<clang::CompilerInstance> make_instance(const Job& job) {
  if (!llvm::sys::fs::exists(SEG286_CLANG_RESOURCES "/include/stddef.h"))
    throw std::runtime_error("Clang's headers are not in " SEG286_CLANG_RESOURCES "; install clang-19");
  std::vector<const char*> words{"clang", "--target=msp430", "-resource-dir", SEG286_CLANG_RESOURCES};
  for (const std::string& argument : job.arguments) words.push_back(argument.c_str());
  clang::CreateInvocationOptions how;
  how.Diags = clang::CompilerInstance::createDiagnostics(clang::CreateAndPopulateDiagOpts(words).release());
  std::shared_ptr<clang::CompilerInvocation> invocation = clang::createInvocation(words, how);
  if (invocation == nullptr || how.Diags->hasErrorOccurred()) return nullptr;
  auto clang = std::make_unique<clang::CompilerInstance>();
  clang->setInvocation(std::move(invocation));
  return clang;
}

}  // namespace

std::optional<std::string> compile(const Job& job) {
  for (Clashes clashes;;) {
    std::string text;
    llvm::raw_string_ostream stream(text);
    CompileAction action(job, clashes);
    const auto clang = make_instance(job);
    if (clang == nullptr) return std::nullopt;
    stream.enable_colors(clang->getDiagnosticOpts().ShowColors);
    clang->createDiagnostics(new Messages(stream, clang->getDiagnosticOpts(), clashes));
    clang->setVerboseOutputStream(stream);
    const size_t known = clashes.count();
    const bool done = clang->ExecuteAction(action);
    if (!done && clashes.count() != known) continue;
    print_messages(text);
    return done ? std::optional(action.bitcode) : std::nullopt;
  }
}

bool preprocess(const Job& job) {
  const auto clang = make_instance(job);
  if (clang == nullptr) return false;
  clang->createDiagnostics();
  PreprocessAction action(*clang, job);
  return clang->ExecuteAction(action);
}

}  // namespace seg286::front
