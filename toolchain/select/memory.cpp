// SPDX-License-Identifier: MIT
// Locals, addresses, loads and stores, near and far. A pointer that is only dereferenced never gets a
// register of its own: its base, index, symbol and displacement go into each access.
#include <llvm/Analysis/ConstantFolding.h>
#include <llvm/Analysis/StackLifetime.h>
#include <llvm/IR/Operator.h>

#include "toolchain/ir/passes.hpp"
#include "toolchain/select/selector.hpp"
#include "toolchain/select/stack.hpp"

namespace seg286::compiler {
namespace {

constexpr int kLargestStoredConstant = 12;  // bytes that are written as immediates, not copied

bool is_dereference(const llvm::Use& use) {
  const llvm::User* user = use.getUser();
  return llvm::isa<llvm::LoadInst>(user) || (llvm::isa<llvm::StoreInst>(user) && use.getOperandNo() == 1);
}

bool is_address_use(const llvm::Use& use) {
  return is_dereference(use) || llvm::isa<llvm::GetElementPtrInst>(use.getUser());
}

bool leads_to_one_access(const llvm::Instruction& pointer) {
  if (!pointer.hasOneUse() || pointer.user_back()->getParent() != pointer.getParent()) return false;
  const auto* next = llvm::dyn_cast<llvm::GetElementPtrInst>(pointer.user_back());
  return next == nullptr ? is_dereference(*pointer.use_begin())
                         : next->hasAllConstantIndices() && leads_to_one_access(*next);
}

// Takes a constant term off a 16-bit sum, and returns it.
int strip_constant(llvm::Value*& value) {
  const auto* sum = llvm::dyn_cast<llvm::BinaryOperator>(value);
  if (sum == nullptr || !sum->getType()->isIntegerTy(16)) return 0;
  const auto* disjoint = llvm::dyn_cast<llvm::PossiblyDisjointInst>(sum);
  const auto* term = llvm::dyn_cast<llvm::ConstantInt>(sum->getOperand(1));
  const bool adds =
      sum->getOpcode() == llvm::Instruction::Add || (disjoint != nullptr && disjoint->isDisjoint());
  if (!adds || term == nullptr) return 0;
  value = sum->getOperand(0);
  return static_cast<int>(term->getSExtValue()) + (value->hasOneUse() ? strip_constant(value) : 0);
}

}  // namespace

// Locals whose lifetimes never overlap share a slot.
void Selector::place_locals() {
  std::vector<const llvm::AllocaInst*> locals;
  for (const llvm::Instruction& instruction : function_.getEntryBlock()) {
    const auto* local = llvm::dyn_cast<llvm::AllocaInst>(&instruction);
    if (local != nullptr && local->isStaticAlloca()) locals.push_back(local);
  }
  const auto size_of = [&](const llvm::AllocaInst* local) -> unsigned {
    const uint64_t padding = std::max<uint64_t>(local->getAlign().value(), 2) - 2;
    return std::clamp<uint64_t>(*local->getAllocationSize(layout_) + padding, 1, 0x10000);
  };
  llvm::stable_sort(locals, [&](auto* a, auto* b) { return size_of(a) > size_of(b); });
  llvm::StackLifetime lifetimes(function_, locals, llvm::StackLifetime::LivenessType::May);
  lifetimes.run();
  std::vector<std::pair<int, llvm::StackLifetime::LiveRange>> slots;
  for (const llvm::AllocaInst* local : locals) {
    const auto& life = lifetimes.getLiveRange(local);
    auto slot = llvm::find_if(slots, [&](const auto& each) { return !each.second.overlaps(life); });
    if (slot == slots.end() || out_.returns_twice) {
      slot = slots.emplace(slots.end(), out_.new_slot({codegen::Slot::kLocal, size_of(local)}), life);
    }
    slot->second.join(life);
    addresses_[local] = Operand::in_slot(slot->first);
  }
}

void Selector::check_stack_has(const Operand& bytes) {
  const Operand free = combine(Op::kSub, stack_pointer(), Operand::named(kStackFloor).plus(kStackMargin));
  const int enough = new_block();
  const int overflow = new_block(0.001);
  emit(Op::kCmp, {free, bytes});
  branch(Condition::kB, overflow);
  jump(enough);
  block_ = overflow;
  emit_text(jump_to_overflow(out_.is_far), 0, 0);
  block_ = enough;
}

void Selector::select_alloca(llvm::AllocaInst& local) {
  const int alignment = static_cast<int>(std::max<uint64_t>(local.getAlign().value(), 2));
  if (local.isStaticAlloca()) {
    if (alignment == 2) return;
    const Operand start = value_of_address(addresses_[&local].plus(alignment - 2));
    addresses_.erase(&local);
    return define(local, near_pointer(combine(Op::kAnd, start, Operand::number(-alignment))));
  }
  const int element = static_cast<int>(layout_.getTypeAllocSize(local.getAllocatedType()));
  const Operand size = multiply_word(extended(local.getArraySize(), false)[0], Operand::number(element));
  if (options_.check_stack) check_stack_has(size);
  const Operand start =
      combine(Op::kAnd, combine(Op::kSub, stack_pointer(), size), Operand::number(-alignment));
  emit_text("mov sp, $0", 0, 0).operands = {start};
  out_.moves_stack = true;
  define(local, near_pointer(start));
}

Operand Selector::address(llvm::Value* pointer) {
  const auto lazy = addresses_.find(pointer);
  return lazy != addresses_.end() ? lazy->second : pointed_to(word(pointer));
}

Operand Selector::far_offset(llvm::Value* offset) {
  const auto is_access = [](const llvm::User* user) { return as_far_access(*user).has_value(); };
  const bool only_accessed = llvm::isa<llvm::Instruction>(offset) && llvm::all_of(offset->users(), is_access);
  const int displacement = only_accessed ? strip_constant(offset) : 0;
  return pointed_to(word(offset)).plus(displacement);
}

Operand Selector::scaled(const Operand& index, int scale) {
  if (!index.is_register()) return in_register(multiply_word(index, Operand::number(scale)));
  const std::pair key(index.reg, scale);
  if (scaled_.count(key) == 0) scaled_[key] = in_register(multiply_word(index, Operand::number(scale)));
  return scaled_[key];
}

void Selector::select_address(llvm::GetElementPtrInst& element) {
  llvm::MapVector<llvm::Value*, llvm::APInt> terms;
  llvm::APInt constant(16, 0);
  llvm::cast<llvm::GEPOperator>(element).collectOffset(layout_, 16, terms, constant);
  Operand place = address(element.getPointerOperand()).plus(static_cast<int>(constant.getSExtValue()));
  // Base plus index ties up BX and SI or DI, which pays only for one access close by.
  const bool one_access = leads_to_one_access(element);
  for (auto [index, factor] : terms) {
    const int scale = static_cast<int>(factor.getSExtValue());
    if (index->hasOneUse()) place = place.plus(static_cast<int16_t>(strip_constant(index)) * scale);
    const Operand term = scaled(bits_of(index) < 16 ? extended(index, true)[0] : word(index), scale);
    if (place.reg == codegen::kNoReg) {
      place.reg = term.reg;
    } else if (one_access && terms.size() == 1 && place.slot == codegen::kNoSlot && place.reg != term.reg) {
      place.index = std::exchange(place.reg, term.reg);
    } else {
      const Operand base = Operand::of(place.reg);
      place.reg = (scale == 1 ? combine(Op::kAdd, base, term) : combine(Op::kAdd, term, base)).reg;
    }
  }
  const Operand selector = selector_of(element.getPointerOperand());
  selectors_[&element] = selector;
  addresses_[&element] = place;
  if (place.reg == codegen::kNoReg || llvm::all_of(element.uses(), is_address_use)) return;
  // The address of a member that the optimiser has moved out of a loop is cheaper to make anew than to keep.
  const auto is_in_loop_within = [&](const llvm::Use& use) {
    const auto* phi = llvm::dyn_cast<llvm::PHINode>(use.getUser());
    return is_address_use(use) || (phi != nullptr && loops_.getLoopDepth(phi->getIncomingBlock(use)) >
                                                         loops_.getLoopDepth(element.getParent()));
  };
  if (terms.empty() && llvm::all_of(element.uses(), is_in_loop_within)) return;
  define(element, words(&element));
  addresses_.erase(&element);
}

Words Selector::read_words(llvm::Type* type, const Place& from) {
  const Operand source = reach(from);
  Words loaded;
  for (const Leaf& leaf : leaves(type)) {
    const unsigned size = layout_.getTypeStoreSize(leaf.type);
    for (unsigned at = 0; at < size; at += 2) {
      loaded.push_back(fresh());
      emit(Op::kMov, {loaded.back(), source.plus(static_cast<int>(leaf.offset + at))}).byte = at + 1 == size;
    }
  }
  return loaded;
}

void Selector::write_words(llvm::Type* type, const Words& value, const Place& to) {
  const Operand target = reach(to);
  auto next = value.begin();
  for (const Leaf& leaf : leaves(type)) {
    const unsigned size = layout_.getTypeStoreSize(leaf.type);
    for (unsigned at = 0; at < size; at += 2, ++next) {
      const bool byte = at + 1 == size;
      const Operand source = byte && !next->is_number() ? in_register(*next) : *next;
      emit(Op::kMov, {target.plus(static_cast<int>(leaf.offset + at)), source}).byte = byte;
    }
  }
}

void Selector::load(llvm::Instruction& result, const Place& from) {
  if (!result.getType()->isFloatingPointTy()) return define(result, read_words(result.getType(), from));
  const Place home = homes_[&result] = can_stay(result) ? from : new_home(result.getType());
  if (!can_stay(result)) copy_block(home, from, Operand::number(static_cast<int>(bits_of(&result) / 8)));
}

void Selector::store(llvm::Value* value, const Place& to) {
  if (llvm::isa<llvm::UndefValue>(value) && !to.at.is_volatile) return;
  // A value that stayed in its place may overlap the target, as in a union.
  if (const auto home = homes_.find(value); home != homes_.end() && !llvm::isa<llvm::LoadInst>(value))
    return copy_block(to, Place(home->second), Operand::number(static_cast<int>(bits_of(value) / 8)));
  const bool has_spare_bits = value->getType()->isIntegerTy() && bits_of(value) % 8 != 0;
  write_words(value->getType(), has_spare_bits ? extended(value, false) : words(value), to);
}

bool Selector::select_far_access(llvm::CallInst& call) {
  const auto access = as_far_access(call);
  if (!access) return false;
  Place place{far_offset(access->offset), word(access->selector)};
  place.at.is_volatile = access->is_volatile;
  if (access->stored != nullptr) {
    store(access->stored, place);
  } else {
    load(call, place);
  }
  return true;
}

void Selector::select_block_operation(llvm::MemIntrinsic& call) {
  const Place to = located(call.getRawDest(), call.isVolatile());
  const Operand length = word(call.getLength());
  if (auto* fill = llvm::dyn_cast<llvm::MemSetInst>(&call))
    return fill_block(to, word(fill->getValue()), length);
  llvm::Value* original = llvm::cast<llvm::MemTransferInst>(call).getRawSource();
  if (auto* constant = llvm::dyn_cast<llvm::Constant>(original);
      constant != nullptr && length.is_number() && length.value > 0 &&
      length.value <= kLargestStoredConstant && !call.isVolatile()) {
    llvm::Type* whole = llvm::Type::getIntNTy(call.getContext(), 8 * length.value);
    llvm::Constant* value = llvm::ConstantFoldLoadFromConstPtr(constant, whole, layout_);
    if (llvm::isa_and_nonnull<llvm::ConstantInt>(value)) return store(value, to);
  }
  const Place from = located(original, call.isVolatile());
  if (!llvm::isa<llvm::MemMoveInst>(call)) return copy_block(to, from, length);
  const Operand target = value_of_address(to.at);
  const Operand source = value_of_address(from.at);
  move_to(codegen::kAx, target);
  move_to(codegen::kDx, source);
  move_to(codegen::kCx, length);
  const codegen::RegSet arguments = codegen::kScratchRegs & ~codegen::only(codegen::kBx);
  call_routine(kMoveBlock, arguments, arguments).destroys_es = true;
}

}  // namespace seg286::compiler
