// SPDX-License-Identifier: MIT
// Turns a loop that only copies or fills upward into a string instruction. LLVM does so only where it knows
// that the two blocks are apart, or the value is one repeated byte. REP MOVS needs neither: it moves one
// element after the other, as the loop does.
#include <llvm/Transforms/Utils/Local.h>

#include "toolchain/ir/loops.hpp"
#include "toolchain/ir/passes.hpp"

namespace seg286::compiler {
namespace {

constexpr unsigned kFewestRepeats = 4;  // below that, loading ES and three registers costs more than it saves

class StringLoop {
 public:
  StringLoop(Loops& loops, llvm::Loop& loop) : loops_(loops), evolution_(loops.evolution), loop_(loop) {}

  // Leaves the loop's block empty, with a jump to the exit.
  bool replace() {
    llvm::BasicBlock* body = loop_.getHeader();
    if (loop_.getNumBlocks() != 1 || loop_.getExitBlock() == nullptr || !find_accesses()) return false;
    const llvm::SCEV* repeats = evolution_.getBackedgeTakenCount(&loop_);
    // A count of 65,536 does not fit CX.
    if (!loops_.is_available(repeats, loop_) || !fits_a_word(repeats) ||
        evolution_.getUnsignedRangeMax(repeats).ult(kFewestRepeats) || !find_results()) {
      return false;
    }
    llvm::Type* type = store_->getValueOperand()->getType();
    llvm::IRBuilder<> b(loop_.getLoopPreheader()->getTerminator());
    const llvm::SCEV* count = evolution_.getAddExpr(
        evolution_.getTruncateOrZeroExtend(repeats, b.getInt16Ty()), evolution_.getOne(b.getInt16Ty()));
    const std::vector<llvm::Value*> arguments{
        loops_.compute_ahead(start_of(store_), loop_),
        load_ != nullptr ? loops_.compute_ahead(start_of(load_), loop_) : store_->getValueOperand(),
        loops_.compute_ahead(count, loop_)};
    for (const auto& [result, last] : results_) {
      result->replaceUsesOutsideBlock(loops_.compute_ahead(last, loop_), body);
    }
    const std::string name = std::string(kOwnPrefix) + "repeat." + (load_ != nullptr ? "movs" : "stos") +
                             (size_of(type) == 1 ? "b" : "w");
    b.SetCurrentDebugLocation(store_->getDebugLoc());
    b.CreateCall(body->getModule()->getOrInsertFunction(name, llvm::FunctionType::get(b.getVoidTy(), true)),
                 arguments);
    llvm::BasicBlock* exit = loop_.getExitBlock();
    for (llvm::Instruction& instruction : *body) instruction.dropAllReferences();
    body->erase(body->begin(), body->end());
    llvm::BranchInst::Create(exit, body);
    return true;
  }

 private:
  uint64_t size_of(llvm::Type* type) const {
    return loop_.getHeader()->getDataLayout().getTypeStoreSize(type);
  }

  // Null unless the access steps from one element to the next.
  const llvm::SCEV* start_of(llvm::Instruction* access) {
    const auto* series = loops_.stepping(llvm::getLoadStorePointerOperand(access), loop_);
    const auto* step =
        series == nullptr ? nullptr : llvm::dyn_cast<llvm::SCEVConstant>(series->getOperand(1));
    const bool is_dense = step != nullptr && step->getAPInt() == size_of(llvm::getLoadStoreType(access));
    return is_dense && loops_.is_available(series->getStart(), loop_) ? series->getStart() : nullptr;
  }

  // No object has room for 65,536 words, and only a far one for that many bytes.
  bool fits_a_word(const llvm::SCEV* repeats) {
    const bool is_near = size_of(store_->getPointerOperandType()) == 2;
    return is_near || size_of(store_->getValueOperand()->getType()) == 2 ||
           evolution_.getUnsignedRangeMax(evolution_.applyLoopGuards(repeats, &loop_)).ult(0xFFFF);
  }

  bool find_accesses() {
    for (llvm::Instruction& instruction : *loop_.getHeader()) {
      auto* load = llvm::dyn_cast<llvm::LoadInst>(&instruction);
      auto* store = llvm::dyn_cast<llvm::StoreInst>(&instruction);
      if (load != nullptr && load->isSimple() && load_ == nullptr) {
        load_ = load;
      } else if (store != nullptr && store->isSimple() && store_ == nullptr) {
        store_ = store;
      } else if (instruction.mayReadOrWriteMemory() || instruction.mayHaveSideEffects()) {
        return false;
      }
    }
    if (store_ == nullptr || start_of(store_) == nullptr) return false;
    llvm::Value* value = store_->getValueOperand();
    if (size_of(value->getType()) > 2 ||
        (value->getType()->isIntegerTy() && value->getType()->getIntegerBitWidth() % 8 != 0))
      return false;
    return load_ == nullptr ? loop_.isLoopInvariant(value) : value == load_ && start_of(load_) != nullptr;
  }

  // The values that are used after the loop must be known ahead of it.
  bool find_results() {
    for (llvm::Instruction& instruction : *loop_.getHeader()) {
      const auto is_inside = [&](llvm::User* user) {
        return loop_.contains(llvm::cast<llvm::Instruction>(user));
      };
      if (llvm::all_of(instruction.users(), is_inside)) continue;
      const auto* series = loops_.stepping(&instruction, loop_);
      if (series == nullptr) return false;
      const llvm::SCEV* last =
          series->evaluateAtIteration(evolution_.getBackedgeTakenCount(&loop_), evolution_);
      if (!loops_.is_available(last, loop_)) return false;
      results_.emplace_back(&instruction, last);
    }
    return true;
  }

  Loops& loops_;
  llvm::ScalarEvolution& evolution_;
  llvm::Loop& loop_;
  llvm::LoadInst* load_ = nullptr;
  llvm::StoreInst* store_ = nullptr;
  std::vector<std::pair<llvm::Instruction*, const llvm::SCEV*>> results_;
};

bool replace_one_loop(llvm::Function& function) {
  Loops loops(function);
  return llvm::any_of(loops.all.getLoopsInPreorder(),
                      [&](llvm::Loop* loop) { return StringLoop(loops, *loop).replace(); });
}

}  // namespace

void use_string_instructions(llvm::Function& function) {
  const auto is_own_loop = [](const llvm::BasicBlock& block) {
    return llvm::is_contained(llvm::successors(&block), &block);
  };
  while (llvm::any_of(function, is_own_loop) && replace_one_loop(function)) {
  }
}

}  // namespace seg286::compiler
