// SPDX-License-Identifier: MIT
// The walk over a function: its blocks, the edges between them, and the choice of what to do for each opcode.
#include "toolchain/select/selector.hpp"

#include <llvm/ADT/PostOrderIterator.h>
#include <llvm/Analysis/BlockFrequencyInfo.h>
#include <llvm/Analysis/BranchProbabilityInfo.h>

#include <cmath>

#include "toolchain/ir/passes.hpp"

namespace seg286::compiler {

Selector::Selector(llvm::Function& function, const TranslationOptions& options, const KnownEffects& effects)
    : function_(function),
      layout_(function.getParent()->getDataLayout()),
      dominators_(function),
      loops_(dominators_),
      options_(options),
      effects_(effects),
      model_(model_of(*function.getParent())) {
  reuses_segments_ = options.reuse_segments && !function.hasFnAttribute(kReloadsSegments);
  out_.is_far = has_far_code(model_);
  out_.small = function.hasOptSize();
  out_.returns_twice = function.callsFunctionThatReturnsTwice();
}

codegen::Function Selector::run() {
  const llvm::ReversePostOrderTraversal<llvm::Function*> traversal(&function_);
  const std::vector<llvm::BasicBlock*> order(traversal.begin(), traversal.end());
  create_blocks(order);
  receive_arguments();
  place_locals();
  for (llvm::BasicBlock* block : order) {
    source_block_ = block;
    block_ = blocks_[block];
    edges_.clear();
    scaled_.clear();
    divisions_.clear();
    for (llvm::Instruction& instruction : *block) {
      note_line(instruction);
      select(instruction);
      release_homes(instruction);
    }
  }
  note_variables();
  return std::move(out_);
}

void Selector::create_blocks(llvm::ArrayRef<llvm::BasicBlock*> order) {
  const llvm::BranchProbabilityInfo probabilities(function_, loops_, nullptr, &dominators_);
  const llvm::BlockFrequencyInfo frequencies(function_, probabilities, loops_);
  const auto weight = [&](llvm::BlockFrequency frequency) {
    const double ratio = static_cast<double>(frequency.getFrequency()) /
                         static_cast<double>(frequencies.getEntryFreq().getFrequency());
    // Where size matters, a rare block costs as many bytes as any other.
    return out_.small ? std::clamp(std::sqrt(ratio), 0.75, 1e3) : std::clamp(ratio, 1e-3, 1e9);
  };
  for (llvm::BasicBlock* block : order) {
    const llvm::BlockFrequency frequency = frequencies.getBlockFreq(block);
    blocks_[block] = static_cast<int>(out_.blocks.size());
    out_.blocks.push_back({{}, weight(frequency), loop_number(loops_.getLoopFor(block))});
    for (const llvm::BasicBlock* next : llvm::successors(block)) {
      edge_weights_[{block, next}] = weight(frequency * probabilities.getEdgeProbability(block, next));
    }
    for (llvm::PHINode& phi : block->phis()) {
      if (phi.getType()->isFloatingPointTy()) {
        homes_[&phi] = new_home(phi.getType());
        continue;
      }
      Words registers(word_count(phi.getType()));
      for (Operand& each : registers) each = fresh();
      define(phi, registers, phi.getType()->isIntegerTy(1));
    }
  }
}

int Selector::loop_number(const llvm::Loop* loop) {
  if (loop == nullptr) return codegen::kNoLoop;
  if (loop_numbers_.count(loop) == 0) {
    out_.loop_parents.push_back(loop_number(loop->getParentLoop()));
    loop_numbers_[loop] = static_cast<int>(out_.loop_parents.size()) - 1;
  }
  return loop_numbers_[loop];
}

// Where a jump from the current LLVM block to `target` goes.
int Selector::edge_to(llvm::BasicBlock* target) {
  const llvm::Loop* loop = loops_.getLoopFor(source_block_);
  if (target->phis().empty() && loop == loops_.getLoopFor(target)) return blocks_[target];
  const auto [known, is_new] = edges_.emplace(target, static_cast<int>(out_.blocks.size()));
  if (is_new) {
    while (loop != nullptr && !loop->contains(target)) loop = loop->getParentLoop();
    out_.blocks.push_back({{}, edge_weights_[{source_block_, target}], loop_number(loop)});
    const int current = std::exchange(block_, known->second);
    fill_edge(target);
    block_ = current;
  }
  return known->second;
}

// The phis change together, so all their new values are copied before any is assigned.
void Selector::fill_edge(llvm::BasicBlock* target) {
  const llvm::Loop* loop = loops_.getLoopFor(target);
  if (loop != nullptr && !loop->contains(source_block_)) load_selector_ahead(*loop);
  copy_float_phis(target);
  std::vector<codegen::Instruction> assignments;
  for (llvm::PHINode& phi : target->phis()) {
    if (phi.getType()->isFloatingPointTy()) continue;
    llvm::Value* incoming = phi.getIncomingValueForBlock(source_block_);
    const Lowered to = values_[&phi];
    const bool undefined = llvm::isa<llvm::UndefValue>(incoming) && !to.clean;
    const Words from = to.clean ? extended(incoming, false) : words(incoming);
    for (size_t i = 0; i < (shares_selector(phi) ? 1 : from.size()); ++i) {
      if (undefined) {
        assignments.push_back({Op::kUndefined, {to.words[i]}});
      } else if (from[i] != to.words[i]) {
        assignments.push_back({Op::kMov, {to.words[i], from[i].is_register() ? copy(from[i]) : from[i]}});
      }
    }
  }
  for (codegen::Instruction& assignment : assignments) emit(assignment.op, std::move(assignment.operands));
  jump(blocks_[target]);
}

void Selector::note_line(const llvm::Instruction& instruction) {
  const llvm::DILocation* location = instruction.getDebugLoc();
  if (location == nullptr || location->getLine() == 0) return;
  const llvm::DILocation* last = locations_.empty() ? nullptr : locations_.back();
  if (last != nullptr && last->getLine() == location->getLine() && last->getScope() == location->getScope() &&
      last->getInlinedAt() == location->getInlinedAt()) {
    return;
  }
  std::string place = place_of(instruction);
  place.erase(place.rfind(':'));
  std::replace_if(place.begin(), place.end(), [](char c) { return c == '\n' || c == '\r'; }, ' ');
  line_ = static_cast<int>(locations_.size());
  locations_.push_back(location);
  out_.lines.push_back(options_.source_lines ? place : "");
}

void Selector::note_variables() {
  for (llvm::Instruction* instruction : instructions_of(function_)) {
    for (llvm::DbgVariableRecord& record : llvm::filterDbgVars(instruction->getDbgRecordRange())) {
      if (!record.isDbgDeclare() || record.getDebugLoc().getInlinedAt() != nullptr ||
          record.getExpression()->getNumElements() != 0) {
        continue;
      }
      const auto place = addresses_.find(record.getVariableLocationOp(0));
      const bool in_frame = place != addresses_.end() && place->second.slot != codegen::kNoSlot &&
                            place->second.reg == codegen::kNoReg;
      variables_.emplace_back(record.getVariable(), in_frame ? place->second : Operand());
    }
  }
}

void Selector::select(llvm::Instruction& instruction) {
  using llvm::cast;
  using Opcode = llvm::Instruction;
  if (is_deferred(instruction) || finished_stores_.contains(&instruction) || select_float(instruction))
    return;
  switch (instruction.getOpcode()) {
    case Opcode::PHI:
      return adopt_selector(instruction);
    case Opcode::Fence:
      return;
    case Opcode::Alloca:
      return select_alloca(cast<llvm::AllocaInst>(instruction));
    case Opcode::GetElementPtr:
      return select_address(cast<llvm::GetElementPtrInst>(instruction));
    case Opcode::Load:
    case Opcode::Store: {
      const Place place = located(llvm::getLoadStorePointerOperand(&instruction), instruction.isVolatile());
      return instruction.getOpcode() == Opcode::Load ? load(instruction, place)
                                                     : store(instruction.getOperand(0), place);
    }
    case Opcode::ICmp:
      return select_condition(instruction);
    case Opcode::Select:
      select_choice(cast<llvm::SelectInst>(instruction));
      return adopt_selector(instruction);
    case Opcode::ExtractValue:
      return select_member(instruction, cast<llvm::ExtractValueInst>(instruction).getIndices());
    case Opcode::InsertValue:
      return select_member(instruction, cast<llvm::InsertValueInst>(instruction).getIndices());
    case Opcode::Call:
      return select_call(cast<llvm::CallInst>(instruction));
    case Opcode::Br: {
      const int first = edge_to(instruction.getSuccessor(0));
      if (instruction.getNumSuccessors() == 1) return jump(first);
      return branch_on(instruction.getOperand(0), first, edge_to(instruction.getSuccessor(1)));
    }
    case Opcode::Switch:
      return select_switch(cast<llvm::SwitchInst>(instruction));
    case Opcode::Ret:
      return select_return(cast<llvm::ReturnInst>(instruction));
    case Opcode::Unreachable: {
      // Undefined behaviour that the optimiser has found stops the program, and does not run on into other
      // code.
      const auto* before = llvm::dyn_cast_or_null<llvm::CallInst>(instruction.getPrevNode());
      if (before == nullptr || !before->doesNotReturn()) emit_text(kInvalidOpcode, 0, 0);
      return;
    }
    default:
      break;
  }
  if (instruction.isBinaryOp()) return select_binary(cast<llvm::BinaryOperator>(instruction));
  if (instruction.isCast()) return select_cast(cast<llvm::CastInst>(instruction));
  refuse(instruction, std::string("the operation '") + instruction.getOpcodeName() + "' is not supported");
}

}  // namespace seg286::compiler
