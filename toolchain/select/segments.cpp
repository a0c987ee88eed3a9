// SPDX-License-Identifier: MIT
// Which segment a pointer leads to. Arithmetic never changes a selector, so pointers that come from one
// source share the operand that holds it, and later passes can see that ES has it already.
#include "toolchain/ir/passes.hpp"
#include "toolchain/select/data.hpp"
#include "toolchain/select/selector.hpp"

namespace seg286::compiler {
namespace {

llvm::Value* without_arithmetic(llvm::Value* pointer) {
  while (auto* element = llvm::dyn_cast<llvm::GEPOperator>(pointer)) pointer = element->getPointerOperand();
  return pointer;
}

bool is_near_object(llvm::Value* base) {
  if (auto* cast = llvm::dyn_cast<llvm::AddrSpaceCastOperator>(base))
    return is_near_object(without_arithmetic(cast->getPointerOperand()));
  if (const auto* argument = llvm::dyn_cast<llvm::Argument>(base)) return argument->hasByValAttr();
  if (const auto* global = llvm::dyn_cast<llvm::GlobalValue>(base)) return is_near(*global);
  return llvm::isa<llvm::AllocaInst>(base) || is_own_call(*base, "arguments");
}

}  // namespace

// A ROM's selectors are not known when it is linked.
Operand Selector::selector_value(const Operand& selector) {
  if (selector.symbol != kNearSelector || has_far_data(model_)) return selector;
  Operand value = fresh();
  emit(Op::kReadSegment, {value}).text = "ds";
  return value;
}

Operand Selector::selector_of(llvm::Value* pointer) {
  if (const auto known = selectors_.find(pointer); known != selectors_.end()) return known->second;
  if (bits_of(pointer) == 16 || is_near_object(without_arithmetic(pointer)))
    return Operand::named(kNearSelector);
  return words(pointer)[1];
}

Place Selector::located(llvm::Value* pointer, bool is_volatile) {
  Place place{address(pointer)};
  place.at.is_volatile = is_volatile;
  if (Operand selector = selector_of(pointer); selector.symbol != kNearSelector)
    place.selector = std::move(selector);
  return place;
}

Words Selector::near_pointer(const Operand& offset) {
  return has_far_data(model_) ? Words{offset, Operand::named(kNearSelector)} : Words{offset};
}

// The earliest pointer that is sure to have this one's selector, or the selector itself; null for the near
// segment. A phi is followed through the blocks that it dominates, which finds the pointer that a loop steps.
llvm::Value* Selector::segment_source(llvm::Value* pointer) {
  pointer = without_arithmetic(pointer);
  if (bits_of(pointer) == 16 || is_near_object(pointer)) return nullptr;
  if (is_own_call(*pointer, "pointer")) return llvm::cast<llvm::CallInst>(pointer)->getArgOperand(0);
  if (!llvm::isa<llvm::PHINode, llvm::SelectInst>(pointer)) return pointer;
  if (const auto [known, is_new] = segment_sources_.try_emplace(pointer, pointer); !is_new)
    return known->second;
  const llvm::BasicBlock* start = llvm::cast<llvm::Instruction>(pointer)->getParent();
  std::optional<llvm::Value*> common;
  llvm::SmallPtrSet<llvm::Value*, 8> seen;
  for (std::vector<llvm::Value*> work{pointer}; !work.empty();) {
    llvm::Value* each = without_arithmetic(work.back());
    work.pop_back();
    if (!seen.insert(each).second) continue;
    auto* phi = llvm::dyn_cast<llvm::PHINode>(each);
    if (auto* choice = llvm::dyn_cast<llvm::SelectInst>(each)) {
      work.insert(work.end(), {choice->getTrueValue(), choice->getFalseValue()});
    } else if (phi != nullptr && llvm::isa<llvm::PHINode>(pointer) &&
               dominators_.dominates(start, phi->getParent())) {
      llvm::append_range(work, phi->incoming_values());
    } else if (llvm::Value* source = segment_source(each); common.value_or(source) == source) {
      common = source;
    } else {
      return pointer;
    }
  }
  return segment_sources_[pointer] = common.value_or(pointer);
}

bool Selector::shares_selector(llvm::Value& pointer) {
  return pointer.getType()->isPointerTy() && bits_of(&pointer) == 32 && segment_source(&pointer) != &pointer;
}

// For a phi or a select.
void Selector::adopt_selector(llvm::Instruction& pointer) {
  if (!shares_selector(pointer)) return;
  llvm::Value* source = segment_source(&pointer);
  const Operand near = Operand::named(kNearSelector);
  const Operand value = source == nullptr ? selector_value(near) : words(source).back();
  const Operand used = source == nullptr                  ? near
                       : source->getType()->isPointerTy() ? selector_of(source)
                                                          : value;
  values_[&pointer].words[1] = value;
  selectors_[&pointer] = used;
}

// From near to far. A null pointer stays one.
void Selector::select_widening(llvm::CastInst& cast) {
  const Operand near = Operand::named(kNearSelector);
  const Operand offset = word(cast.getOperand(0));
  Operand selector = selector_value(near);
  if (!is_near_object(&cast)) {
    const Operand mask = fresh();
    emit(Op::kCmp, {in_register(offset), Operand::number(1)});
    emit(Op::kUndefined, {mask});
    emit(Op::kSbb, {mask, mask});
    selector = combine(Op::kAnd, combine(Op::kXor, mask, Operand::number(-1)), selector);
  }
  define(cast, {offset, selector});
  selectors_[&cast] = near;
}

// Sets `selector` to the source of what the instruction loads into ES, if anything. False if it changes ES
// in another way.
bool Selector::find_selector(llvm::Instruction& instruction, llvm::Value*& selector) {
  if (const auto access = as_far_access(instruction)) {
    selector = access->selector;
    return !access->is_volatile;
  }
  if (llvm::Value* pointer = llvm::getLoadStorePointerOperand(&instruction)) {
    selector = segment_source(pointer);
    return selector == nullptr || !instruction.isVolatile();
  }
  const auto* call = llvm::dyn_cast<llvm::CallInst>(&instruction);
  if (call == nullptr || is_own_call(*call, "")) return !is_own_call(instruction, "repeat");
  return llvm::isa<llvm::IntrinsicInst>(call) ? !llvm::isa<llvm::MemIntrinsic>(call)
                                              : !effects_of(*call).destroys_es;
}

// Only if nothing else in the loop changes ES, and the first time round is sure to load it, so that the early
// load cannot add a fault.
void Selector::load_selector_ahead(const llvm::Loop& loop) {
  llvm::SmallVector<llvm::BasicBlock*> ends;
  loop.getExitingBlocks(ends);
  loop.getLoopLatches(ends);
  llvm::Value* only = nullptr;
  bool certain = false;
  for (llvm::BasicBlock* block : loop.blocks()) {
    for (llvm::Instruction& instruction : *block) {
      llvm::Value* selector = nullptr;
      if (!find_selector(instruction, selector)) return;
      if (selector == nullptr) continue;
      if ((only != nullptr && only != selector) || !loop.isLoopInvariant(selector)) return;
      only = selector;
      certain = certain || llvm::all_of(ends, [&](auto* end) { return dominators_.dominates(block, end); });
    }
  }
  if (!certain || !reuses_segments_) return;
  const Operand selector = only->getType()->isPointerTy() ? selector_of(only) : word(only);
  if (selector.symbol != kNearSelector) emit(Op::kLoadEs, {selector});
}

}  // namespace seg286::compiler
