// SPDX-License-Identifier: MIT
// Does in 16 bits what the source does in more, where the upper bits make no difference. Portable C often
// counts with a long, which costs the 286 two registers and keeps LLVM from stepping pointers.
#include <llvm/Analysis/DemandedBits.h>
#include <llvm/IR/MDBuilder.h>
#include <llvm/IR/PatternMatch.h>
#include <llvm/Transforms/Utils/BasicBlockUtils.h>
#include <llvm/Transforms/Utils/Local.h>

#include "toolchain/ir/loops.hpp"
#include "toolchain/ir/passes.hpp"

namespace seg286::compiler {
namespace {

bool is_wide(const llvm::Value* value) {
  return value->getType()->isIntegerTy() && value->getType()->getIntegerBitWidth() > 16;
}

// The test that ends each round, if the number of rounds is known when the loop begins.
llvm::ICmpInst* counted_test(Loops& loops, const llvm::Loop& loop) {
  llvm::ICmpInst* test = loop.getLatchCmpInst();
  const bool is_counted = test != nullptr && test->hasOneUse() && loop.isLoopExiting(loop.getLoopLatch()) &&
                          loops.is_available(loops.evolution.getExitCount(&loop, loop.getLoopLatch()), loop);
  return is_counted ? test : nullptr;
}

// The truncations in which all arithmetic on a wide counter ends, apart from the test. Nothing if its upper
// bits have another use.
std::optional<std::vector<llvm::Instruction*>> truncations_of(llvm::PHINode& counter,
                                                              const llvm::ICmpInst* test) {
  std::vector<llvm::Instruction*> found;
  llvm::SetVector<llvm::Value*> wide;
  wide.insert(&counter);
  for (size_t i = 0; i < wide.size(); ++i) {
    for (llvm::User* user : wide[i]->users()) {
      if (llvm::isa<llvm::TruncInst>(user) && !is_wide(user)) {
        found.push_back(llvm::cast<llvm::Instruction>(user));
      } else if (llvm::isa<llvm::OverflowingBinaryOperator>(user)) {
        wide.insert(user);
      } else if (user != test && user != &counter) {
        return std::nullopt;
      }
    }
  }
  return found;
}

// Sums, products and shifts to the left have the same low word whatever the upper ones are.
class Narrower {
 public:
  explicit Narrower(llvm::LLVMContext& context) : b_(context) {}

  void add_counter(llvm::PHINode& counter) {
    b_.SetInsertPoint(&counter);
    words_[&counter] = b_.CreatePHI(b_.getInt16Ty(), 2);
    counters_.push_back(&counter);
  }

  void replace(llvm::Instruction& truncation) {
    llvm::Value* word = low_word(truncation.getOperand(0), truncation);
    b_.SetInsertPoint(&truncation);
    truncation.replaceAllUsesWith(b_.CreateTrunc(word, truncation.getType()));
  }

  void close_counters() {
    for (llvm::PHINode* counter : counters_) {
      for (llvm::BasicBlock* from : counter->blocks()) {
        llvm::Value* word = low_word(counter->getIncomingValueForBlock(from), *from->getTerminator());
        llvm::cast<llvm::PHINode>(words_[counter])->addIncoming(word, from);
      }
    }
  }

 private:
  llvm::Value* low_word(llvm::Value* value, llvm::Instruction& user) {
    if (llvm::Value* known = words_.lookup(value)) return known;
    auto* source = llvm::dyn_cast<llvm::Instruction>(value);
    auto* operation = llvm::dyn_cast<llvm::BinaryOperator>(value);
    const auto* count =
        operation == nullptr ? nullptr : llvm::dyn_cast<llvm::ConstantInt>(operation->getOperand(1));
    if (operation != nullptr && llvm::isa<llvm::OverflowingBinaryOperator>(operation) &&
        (operation->getOpcode() != llvm::Instruction::Shl ||
         (count != nullptr && count->getValue().ult(16)))) {
      llvm::Value* left = low_word(operation->getOperand(0), *operation);
      llvm::Value* right = low_word(operation->getOperand(1), *operation);
      b_.SetInsertPoint(operation);
      return words_[value] = b_.CreateBinOp(operation->getOpcode(), left, right);
    }
    b_.SetInsertPoint(source != nullptr ? *source->getInsertionPointAfterDef()
                                        : user.getFunction()->front().getFirstNonPHIOrDbgOrAlloca());
    return words_[value] = b_.CreateTrunc(value, b_.getInt16Ty());
  }

  llvm::IRBuilder<> b_;
  llvm::DenseMap<llvm::Value*, llvm::Value*> words_;
  std::vector<llvm::PHINode*> counters_;
};

void narrow_counters(llvm::Function& function, Loops& loops) {
  Narrower narrower(function.getContext());
  std::vector<llvm::PHINode*> counters;
  llvm::SetVector<llvm::Instruction*> truncations;
  for (const llvm::Loop* loop : loops.all.getLoopsInPreorder()) {
    const llvm::ICmpInst* test = counted_test(loops, *loop);
    for (llvm::PHINode& phi : loop->getHeader()->phis()) {
      const auto found =
          is_wide(&phi) && loops.stepping(&phi, *loop) != nullptr ? truncations_of(phi, test) : std::nullopt;
      if (!found || found->empty()) continue;
      counters.push_back(&phi);
      truncations.insert(found->begin(), found->end());
    }
  }
  for (llvm::PHINode* counter : counters) narrower.add_counter(*counter);
  for (llvm::Instruction* truncation : truncations) narrower.replace(*truncation);
  narrower.close_counters();
  llvm::SmallVector<llvm::WeakTrackingVH> dead(truncations.begin(), truncations.end());
  llvm::RecursivelyDeleteTriviallyDeadInstructionsPermissive(dead);
}

// A shift to the right, of which only bits from the low word are used.
void narrow_shifts(llvm::Function& function, Loops& loops) {
  namespace pattern = llvm::PatternMatch;
  llvm::DemandedBits demanded(function, loops.assumptions, loops.dominators);
  std::vector<std::pair<llvm::Instruction*, uint64_t>> shifts;
  for (llvm::Instruction* shift : instructions_of(function)) {
    uint64_t count = 0;
    if (is_wide(shift) &&
        pattern::match(shift, pattern::m_Shr(pattern::m_Value(), pattern::m_ConstantInt(count))) &&
        count < 16 && demanded.getDemandedBits(shift).getActiveBits() + count <= 16) {
      shifts.emplace_back(shift, count);
    }
  }
  for (const auto& [shift, count] : shifts) {
    llvm::IRBuilder<> builder(shift);
    llvm::Value* word =
        builder.CreateLShr(builder.CreateTrunc(shift->getOperand(0), builder.getInt16Ty()), count);
    // What the users promise about overflow may depend on the bits that change.
    llvm::SetVector<llvm::User*> users(shift->user_begin(), shift->user_end());
    for (size_t i = 0; i < users.size(); ++i) {
      auto* user = llvm::cast<llvm::Instruction>(users[i]);
      user->dropPoisonGeneratingFlags();
      if (user->getType()->isIntegerTy() && !demanded.getDemandedBits(user).isAllOnes())
        users.insert(user->user_begin(), user->user_end());
    }
    shift->replaceAllUsesWith(builder.CreateZExt(word, shift->getType()));
  }
  for (const auto& [shift, count] : shifts) shift->eraseFromParent();
}

// The low word of the count goes down in each round. The high word is looked at only when that has run out.
void count_down(const llvm::Loop& loop, llvm::ICmpInst& test, llvm::Value* repeats) {
  llvm::BasicBlock* header = loop.getHeader();
  llvm::BasicBlock* latch = loop.getLoopLatch();
  llvm::BasicBlock* ahead = loop.getLoopPreheader();
  auto* end = llvm::cast<llvm::BranchInst>(latch->getTerminator());
  llvm::BasicBlock* exit = end->getSuccessor(end->getSuccessor(0) == header ? 1 : 0);
  auto* more = llvm::BasicBlock::Create(header->getContext(), "", header->getParent(), exit);
  exit->replacePhiUsesWith(latch, more);
  for (llvm::PHINode& phi : header->phis()) phi.addIncoming(phi.getIncomingValueForBlock(latch), more);

  llvm::IRBuilder<> b(ahead->getTerminator());
  llvm::Value* first_low = b.CreateAdd(b.CreateTrunc(repeats, b.getInt16Ty()), b.getInt16(1));
  llvm::Value* first_high = b.CreateTrunc(b.CreateLShr(repeats, 16), b.getInt16Ty());
  b.SetInsertPoint(header->begin());
  llvm::PHINode* low = b.CreatePHI(b.getInt16Ty(), 3);
  llvm::PHINode* high = b.CreatePHI(b.getInt16Ty(), 3);
  llvm::MDBuilder weights(header->getContext());
  b.SetInsertPoint(end);
  llvm::Value* next_low = b.CreateAdd(low, b.getInt16(-1));
  b.CreateCondBr(b.CreateIsNotNull(next_low), header, more, weights.createBranchWeights(31, 1));
  b.SetInsertPoint(more);
  auto* again = llvm::BasicBlock::Create(header->getContext(), "", header->getParent(), exit);
  b.CreateCondBr(b.CreateIsNull(high), exit, again, weights.createLikelyBranchWeights());
  header->replacePhiUsesWith(more, again);
  b.SetInsertPoint(again);
  llvm::Value* next_high = b.CreateAdd(high, b.getInt16(-1));
  b.CreateBr(header);
  for (const auto& [from, low_value, high_value] :
       {std::tuple<llvm::BasicBlock*, llvm::Value*, llvm::Value*>(ahead, first_low, first_high),
        {latch, next_low, high},
        {again, next_low, next_high}}) {
    low->addIncoming(low_value, from);
    high->addIncoming(high_value, from);
  }
  end->eraseFromParent();
  llvm::RecursivelyDeleteTriviallyDeadInstructions(&test);
}

bool only_counts(llvm::PHINode& phi, const llvm::ICmpInst& test) {
  const auto truncations = phi.getType()->isIntegerTy(32) ? truncations_of(phi, &test) : std::nullopt;
  return truncations && truncations->empty();
}

}  // namespace

void narrow_arithmetic(llvm::Function& function) {
  if (llvm::none_of(instructions_of(function), is_wide)) return;
  Loops loops(function);
  narrow_counters(function, loops);
  narrow_shifts(function, loops);
}

// Every count is computed before any loop is changed, while the analyses still hold.
void count_in_words(llvm::Function& function) {
  const auto is_wide_phi = [](const llvm::Instruction* each) {
    return llvm::isa<llvm::PHINode>(each) && is_wide(each);
  };
  if (llvm::none_of(instructions_of(function), is_wide_phi)) return;
  Loops loops(function);
  std::vector<std::tuple<const llvm::Loop*, llvm::ICmpInst*, llvm::Value*>> changes;
  for (const llvm::Loop* loop : loops.all.getLoopsInPreorder()) {
    llvm::ICmpInst* test = counted_test(loops, *loop);
    if (test == nullptr || !loop->isInnermost() || !test->getOperand(0)->getType()->isIntegerTy(32)) continue;
    const llvm::SCEV* repeats = loops.evolution.getExitCount(loop, loop->getLoopLatch());
    if (repeats->getType()->isIntegerTy(32) &&
        llvm::any_of(loop->getHeader()->phis(),
                     [&](llvm::PHINode& phi) { return only_counts(phi, *test); })) {
      changes.emplace_back(loop, test, loops.compute_ahead(repeats, *loop));
    }
  }
  for (const auto& [loop, test, repeats] : changes) {
    count_down(*loop, *test, repeats);
    llvm::DeleteDeadPHIs(loop->getHeader());
  }
}

}  // namespace seg286::compiler
