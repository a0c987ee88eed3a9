// SPDX-License-Identifier: MIT
// What our loop passes share: LLVM's analyses of one function, and code for the values that they find.
#pragma once

#include <llvm/Analysis/AssumptionCache.h>
#include <llvm/Analysis/LoopInfo.h>
#include <llvm/Analysis/ScalarEvolutionExpressions.h>
#include <llvm/Analysis/TargetLibraryInfo.h>
#include <llvm/IR/Dominators.h>
#include <llvm/Transforms/Utils/LoopSimplify.h>
#include <llvm/Transforms/Utils/ScalarEvolutionExpander.h>

namespace seg286::compiler {

struct Loops {
  // Gives each loop one way in and one way round.
  explicit Loops(llvm::Function& function)
      : library(known_library),
        assumptions(function),
        dominators(function),
        all(dominators),
        evolution(function, library, assumptions, dominators, all) {
    for (llvm::Loop* loop : std::vector<llvm::Loop*>(all.begin(), all.end()))
      llvm::simplifyLoop(loop, &dominators, &all, &evolution, &assumptions, nullptr, false);
  }

  // Whether the value can be computed ahead of the loop, and with no division.
  bool is_available(const llvm::SCEV* value, const llvm::Loop& loop) {
    const auto is_dear = [](const llvm::SCEV* part) {
      const auto* division = llvm::dyn_cast<llvm::SCEVUDivExpr>(part);
      const auto* divisor =
          division == nullptr ? nullptr : llvm::dyn_cast<llvm::SCEVConstant>(division->getRHS());
      return division != nullptr && (divisor == nullptr || !divisor->getAPInt().isPowerOf2());
    };
    return !llvm::isa<llvm::SCEVCouldNotCompute>(value) && loop.getLoopPreheader() != nullptr &&
           !llvm::SCEVExprContains(value, is_dear) &&
           expander(loop).isSafeToExpandAt(value, loop.getLoopPreheader()->getTerminator());
  }

  llvm::Value* compute_ahead(const llvm::SCEV* value, const llvm::Loop& loop) {
    return expander(loop).expandCodeFor(value, value->getType(), loop.getLoopPreheader()->getTerminator());
  }

  // Null unless the value changes by a fixed step in each round of this loop.
  const llvm::SCEVAddRecExpr* stepping(llvm::Value* value, const llvm::Loop& loop) {
    if (!evolution.isSCEVable(value->getType())) return nullptr;
    const auto* series = llvm::dyn_cast<llvm::SCEVAddRecExpr>(evolution.getSCEV(value));
    return series != nullptr && series->getLoop() == &loop && series->isAffine() ? series : nullptr;
  }

  llvm::TargetLibraryInfoImpl known_library;
  llvm::TargetLibraryInfo library;
  llvm::AssumptionCache assumptions;
  llvm::DominatorTree dominators;
  llvm::LoopInfo all;
  llvm::ScalarEvolution evolution;

 private:
  llvm::SCEVExpander expander(const llvm::Loop& loop) {
    return llvm::SCEVExpander(evolution, loop.getHeader()->getDataLayout(), "", false);
  }
};

}  // namespace seg286::compiler
