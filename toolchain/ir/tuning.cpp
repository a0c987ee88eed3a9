// SPDX-License-Identifier: MIT
// Undoes what LLVM's optimiser assumes of a modern processor: that a scaled index and a conditional move are
// free. The 286 has neither.
#include <llvm/Analysis/LoopInfo.h>
#include <llvm/Analysis/TargetTransformInfoImpl.h>
#include <llvm/IR/Dominators.h>
#include <llvm/IR/LegacyPassManager.h>
#include <llvm/Transforms/Scalar.h>
#include <llvm/Transforms/Utils/BasicBlockUtils.h>

#include "toolchain/ir/passes.hpp"

namespace seg286::compiler {
namespace {

// What loop strength reduction needs to know. LLVM finds these functions by their names.
class Costs : public llvm::TargetTransformInfoImplCRTPBase<Costs> {
 public:
  explicit Costs(const llvm::DataLayout& layout) : TargetTransformInfoImplCRTPBase(layout) {}

  static bool isLegalAddressingMode(llvm::Type*, llvm::GlobalValue*, int64_t, bool, int64_t scale, unsigned,
                                    llvm::Instruction* = nullptr, int64_t = 0) {
    return scale == 0 || scale == 1;
  }
  static llvm::InstructionCost getScalingFactorCost(llvm::Type*, llvm::GlobalValue*, llvm::StackOffset, bool,
                                                    int64_t, unsigned) {
    return 0;
  }
  static bool isLegalAddImmediate(int64_t) { return true; }
  static bool isLegalICmpImmediate(int64_t) { return true; }
  static bool isTruncateFree(llvm::Type*, llvm::Type*) { return true; }
  static unsigned getNumberOfRegisters(unsigned) { return 6; }

  // Instructions weigh more than registers, because a value that does not change can stay in the frame.
  static bool isLSRCostLess(const llvm::TTI::LSRCost& a, const llvm::TTI::LSRCost& b) {
    const auto rank = [](const llvm::TTI::LSRCost& cost) {
      const uint64_t work = 2 * uint64_t{cost.Insns} + cost.NumRegs + 2 * uint64_t{cost.NumBaseAdds} +
                            4 * uint64_t{cost.NumIVMuls};
      return std::tuple(work, cost.AddRecCost, cost.ImmCost, cost.SetupCost);
    };
    return rank(a) < rank(b);
  }
};

// In *p++ the step comes first, so the old and the new pointer each need a register. Made as late as it can
// be, it changes the pointer in place.
void step_late(llvm::Function& function) {
  const llvm::DominatorTree dominators(function);
  const llvm::LoopInfo loops(dominators);
  for (llvm::Instruction* step : instructions_of(function)) {
    const bool adds = step->getOpcode() == llvm::Instruction::Add || llvm::isa<llvm::GetElementPtrInst>(step);
    if (!adds || step->getNumOperands() != 2 || !llvm::isa<llvm::PHINode>(step->getOperand(0)) ||
        !llvm::isa<llvm::ConstantInt>(step->getOperand(1)) || step->getOperand(0)->hasOneUse()) {
      continue;
    }
    llvm::Instruction* latest = nullptr;
    for (const llvm::Use& use : step->uses()) {
      auto* user = llvm::cast<llvm::Instruction>(use.getUser());
      if (auto* phi = llvm::dyn_cast<llvm::PHINode>(user)) user = phi->getIncomingBlock(use)->getTerminator();
      latest = latest == nullptr ? user : dominators.findNearestCommonDominator(latest, user);
    }
    if (latest != nullptr && loops.getLoopFor(latest->getParent()) == loops.getLoopFor(step->getParent()))
      step->moveBefore(latest);
  }
}

// Steps the counter just ahead of the branch that tests it, so that the flags of the step can serve.
void count_last(llvm::BasicBlock& block) {
  auto* end = llvm::dyn_cast<llvm::BranchInst>(block.getTerminator());
  auto* test =
      end != nullptr && end->isConditional() ? llvm::dyn_cast<llvm::ICmpInst>(end->getCondition()) : nullptr;
  auto* step = test != nullptr ? llvm::dyn_cast<llvm::BinaryOperator>(test->getOperand(0)) : nullptr;
  if (step == nullptr || step->getParent() != &block || !test->hasOneUse()) return;
  const auto comes_later = [&](const llvm::User* user) {
    return user == test || llvm::isa<llvm::PHINode>(user);
  };
  if (!llvm::isa<llvm::PHINode>(step->getOperand(0)) || !llvm::all_of(step->users(), comes_later)) return;
  step->moveBefore(end);
  test->moveBefore(end);
}

// The operand, if only one instruction needs it and it can be computed later.
llvm::Instruction* movable(llvm::Value* operand, const llvm::BasicBlock* from) {
  auto* source = llvm::dyn_cast<llvm::Instruction>(operand);
  if (source == nullptr || source->getParent() != from || !source->hasOneUse()) return nullptr;
  return llvm::isa<llvm::BinaryOperator, llvm::CastInst, llvm::GetElementPtrInst, llvm::SelectInst,
                   llvm::ICmpInst>(source)
             ? source
             : nullptr;
}

void sink_into(llvm::BasicBlock* arm, llvm::Value* value, const llvm::BasicBlock* from) {
  llvm::Instruction* source = movable(value, from);
  if (source == nullptr) return;
  source->moveBefore(&arm->front());
  for (llvm::Value* operand : source->operand_values()) sink_into(arm, operand, from);
}

// A select becomes a branch anyway. As one in the IR, each arm computes only its own value, and selects in a
// row share the test.
void branch_for(llvm::SelectInst& first) {
  std::vector<llvm::SelectInst*> group{&first};
  while (auto* next = llvm::dyn_cast<llvm::SelectInst>(group.back()->getNextNode())) {
    const bool independent =
        !llvm::is_contained(group, next->getTrueValue()) && !llvm::is_contained(group, next->getFalseValue());
    if (next->getCondition() != first.getCondition() || !independent) break;
    group.push_back(next);
  }
  llvm::BasicBlock* head = first.getParent();
  if (group.size() == 1 && !first.getType()->isFloatingPointTy() && !movable(first.getTrueValue(), head) &&
      !movable(first.getFalseValue(), head))
    return;
  llvm::Instruction* yes = nullptr;
  llvm::Instruction* no = nullptr;
  llvm::SplitBlockAndInsertIfThenElse(first.getCondition(), &first, &yes, &no);
  for (llvm::SelectInst* choice : group) {
    sink_into(yes->getParent(), choice->getTrueValue(), head);
    sink_into(no->getParent(), choice->getFalseValue(), head);
    auto* phi = llvm::PHINode::Create(choice->getType(), 2, "", choice->getParent()->begin());
    phi->addIncoming(choice->getTrueValue(), yes->getParent());
    phi->addIncoming(choice->getFalseValue(), no->getParent());
    choice->replaceAllUsesWith(phi);
  }
  for (llvm::SelectInst* choice : group) choice->eraseFromParent();
}

}  // namespace

void reduce_strength(llvm::Module& module) {
  llvm::legacy::FunctionPassManager passes(&module);
  passes.add(
      llvm::createTargetTransformInfoWrapperPass(llvm::TargetIRAnalysis([](const llvm::Function& function) {
        return llvm::TargetTransformInfo(Costs(function.getParent()->getDataLayout()));
      })));
  passes.add(llvm::createLoopStrengthReducePass());
  passes.doInitialization();
  for (llvm::Function& function : module) {
    if (!function.isDeclaration() && !function.hasOptNone() && !function.hasOptSize()) {
      narrow_arithmetic(function);
      use_string_instructions(function);
      passes.run(function);
      count_in_words(function);
      step_late(function);
      for (llvm::BasicBlock& block : function) count_last(block);
    }
  }
  passes.doFinalization();
}

void branch_for_selects(llvm::Function& function) {
  // From the last to the first, so that nested selects move into the arms of the outer ones.
  const auto all = instructions_of(function);
  for (const llvm::WeakVH& each : std::vector<llvm::WeakVH>(all.rbegin(), all.rend())) {
    auto* choice = llvm::dyn_cast_or_null<llvm::SelectInst>(each);
    if (choice == nullptr || choice->getType()->isIntegerTy(1)) continue;
    const auto* before = llvm::dyn_cast_or_null<llvm::SelectInst>(choice->getPrevNode());
    const bool follows = before != nullptr && before->getCondition() == choice->getCondition() &&
                         !llvm::is_contained(choice->operand_values(), before);
    if (!follows) branch_for(*choice);
  }
}

}  // namespace seg286::compiler
