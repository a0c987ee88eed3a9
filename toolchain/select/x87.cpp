// SPDX-License-Identifier: MIT
// Floating point on the 80287. Each value has a home in memory. An operation loads its operands from theirs
// and stores its result, which rounds it to its type and leaves the chip's stack empty.
#include "toolchain/ir/passes.hpp"
#include "toolchain/select/data.hpp"
#include "toolchain/select/selector.hpp"

namespace seg286::compiler {
namespace {

// The 286 runs on while the 80287 moves an operand, until it meets this or the next 80287 instruction.
constexpr const char* kWait = "wait";
constexpr int kRoundTowardZero = 0x0C00;  // in the control word

bool is_floating(const llvm::Value* value) { return value->getType()->isFloatingPointTy(); }

bool stays_in_its_block(const llvm::Instruction& value) {
  return llvm::none_of(value.users(), [&](const llvm::User* user) {
    return llvm::isa<llvm::PHINode>(user) ||
           llvm::cast<llvm::Instruction>(user)->getParent() != value.getParent();
  });
}

}  // namespace

void Selector::x87(const std::string& mnemonic) {
  auto& code = out_.blocks[block_].code;
  if (!code.empty() && code.back().text == kWait && !code.back().destroys_es) code.pop_back();
  emit_text(mnemonic, 0, 0);
  uses_x87_ = true;
}

void Selector::x87(const std::string& mnemonic, llvm::Type* type, const Place& place) {
  static const std::map<uint64_t, std::string> sizes{
      {16, "word"}, {32, "dword"}, {64, "qword"}, {80, "tword"}};
  const Operand operand = reach(place);
  x87(mnemonic + " " + sizes.at(layout_.getTypeSizeInBits(type)) + " $0");
  out_.blocks[block_].code.back().operands = {operand};
  emit_text(kWait, 0, 0);
}

Place Selector::new_home(llvm::Type* type) {
  return {Operand::in_slot(
      out_.new_slot({codegen::Slot::kLocal, static_cast<unsigned>(layout_.getTypeStoreSize(type))}))};
}

// Also for the integers that the 80287 is to convert.
Place Selector::home_of(llvm::Value* value) {
  if (const auto known = homes_.find(value); known != homes_.end()) return known->second;
  if (auto* constant = llvm::dyn_cast<llvm::ConstantFP>(value))
    return {pointed_to(Operand::named(assembly_name(pooled(*function_.getParent(), *constant))))};
  Place home = new_home(value->getType());
  write_words(value->getType(), words(value), home);
  return home;
}

// Whether a loaded value can be read from its place when it is used.
bool Selector::can_stay(const llvm::Instruction& load) const {
  if (!llvm::isa<llvm::LoadInst>(load) || load.isVolatile() || !load.hasOneUse() || !stays_in_its_block(load))
    return false;
  return std::none_of(load.getIterator(), load.user_back()->getIterator(),
                      [](const llvm::Instruction& between) { return between.mayWriteToMemory(); });
}

void Selector::push_float(llvm::Value* value) { x87("fld", value->getType(), home_of(value)); }

void Selector::pop_float(llvm::Instruction& result) {
  if (result.use_empty()) return x87("fstp st0");
  auto* store = llvm::dyn_cast<llvm::StoreInst>(result.getNextNode());
  if (result.hasOneUse() && store == result.user_back()) {
    finished_stores_.insert(store);
    return x87("fstp", result.getType(), located(store->getPointerOperand(), store->isVolatile()));
  }
  const bool is_brief = stays_in_its_block(result);
  const auto spare =
      is_brief ? free_homes_.find(layout_.getTypeStoreSize(result.getType())) : free_homes_.end();
  const Place home =
      spare == free_homes_.end() ? new_home(result.getType()) : Place{Operand::in_slot(spare->second)};
  if (spare != free_homes_.end()) free_homes_.erase(spare);
  if (is_brief) uses_left_[&result] = result.getNumUses();
  homes_[&result] = home;
  x87("fstp", result.getType(), home);
}

void Selector::release_homes(llvm::Instruction& user) {
  for (llvm::Value* operand : user.operand_values()) {
    const auto left = uses_left_.find(operand);
    if (left != uses_left_.end() && --left->second == 0)
      free_homes_.emplace(layout_.getTypeStoreSize(operand->getType()), homes_[operand].at.slot);
  }
}

// A complex number comes back as two, the imaginary part on top.
bool Selector::returns_on_x87(llvm::Type* type) const {
  const auto parts = leaves(type);
  return !parts.empty() && parts.size() <= 2 &&
         llvm::all_of(parts, [](const Leaf& leaf) { return leaf.type->isFloatingPointTy(); });
}

void Selector::push_result(llvm::Value* value) {
  const Place home = home_of(value);
  for (const Leaf& leaf : leaves(value->getType()))
    x87("fld", leaf.type, home.plus(static_cast<int>(leaf.offset)));
}

void Selector::pop_result(llvm::CallInst& call) {
  if (is_floating(&call)) return pop_float(call);
  const Place home = homes_[&call] = new_home(call.getType());
  const auto parts = leaves(call.getType());
  for (const Leaf& leaf : llvm::reverse(parts))
    x87("fstp", leaf.type, home.plus(static_cast<int>(leaf.offset)));
}

// An operand of 80 bits cannot be taken from memory.
void Selector::select_float_binary(llvm::Instruction& operation) {
  const bool compares = llvm::isa<llvm::CallInst>(operation);
  const std::string mnemonic = compares ? "fcomp" : operation.getOpcodeName();
  llvm::Type* type = operation.getOperand(0)->getType();
  const Place left = home_of(operation.getOperand(0));
  const Place right = home_of(operation.getOperand(1));
  if (type->isX86_FP80Ty()) {
    x87("fld", type, compares ? right : left);
    x87("fld", type, compares ? left : right);
    x87(compares ? "fcompp" : mnemonic + "p st1, st0");
  } else {
    x87("fld", type, left);
    x87(mnemonic, type, right);
  }
  if (!compares) return pop_float(operation);
  x87("fstsw ax");
  out_.blocks[block_].code.back().writes = codegen::only(codegen::kAx);
  define(operation, {copy(Operand::of(codegen::kAx))});
}

// The chip rounds to nearest, so the control word is changed for the store.
void Selector::select_truncation(llvm::Instruction& cast) {
  llvm::Type* word = llvm::Type::getInt16Ty(cast.getContext());
  const Place usual = new_home(word);
  const Place changed = new_home(word);
  const Place result = new_home(cast.getType());
  x87("fstcw", word, usual);
  emit(Op::kMov, {changed.at, combine(Op::kOr, copy(usual.at), Operand::number(kRoundTowardZero))});
  push_float(cast.getOperand(0));
  x87("fldcw", word, changed);
  x87("fistp", cast.getType(), result);
  x87("fldcw", word, usual);
  define(cast, read_words(cast.getType(), result));
}

// False for what only moves a floating value, and for all else.
bool Selector::select_float(llvm::Instruction& instruction) {
  using Opcode = llvm::Instruction;
  const unsigned opcode = instruction.getOpcode();
  const auto* intrinsic = llvm::dyn_cast<llvm::IntrinsicInst>(&instruction);
  const auto id = intrinsic == nullptr ? llvm::Intrinsic::not_intrinsic : intrinsic->getIntrinsicID();
  const char* unary = opcode == Opcode::FNeg        ? "fchs"
                      : id == llvm::Intrinsic::fabs ? "fabs"
                      : id == llvm::Intrinsic::sqrt ? "fsqrt"
                                                    : nullptr;
  if ((instruction.isBinaryOp() && is_floating(&instruction)) || is_own_call(instruction, "compare")) {
    select_float_binary(instruction);
  } else if (opcode == Opcode::FPToSI) {
    select_truncation(instruction);
  } else if (opcode == Opcode::SIToFP) {
    x87("fild", instruction.getOperand(0)->getType(), home_of(instruction.getOperand(0)));
    pop_float(instruction);
  } else if (unary != nullptr || opcode == Opcode::FPExt || opcode == Opcode::FPTrunc) {
    push_float(instruction.getOperand(0));
    if (unary != nullptr) x87(unary);
    pop_float(instruction);
  } else {
    return false;
  }
  return true;
}

// The phis change together, so a value that comes from one of them is read before any is written.
void Selector::copy_float_phis(llvm::BasicBlock* target) {
  std::vector<std::pair<llvm::PHINode*, Words>> early;
  for (llvm::PHINode& phi : target->phis()) {
    auto* source = llvm::dyn_cast<llvm::PHINode>(phi.getIncomingValueForBlock(source_block_));
    if (!is_floating(&phi) || source == &phi) continue;
    early.emplace_back(&phi, source != nullptr && source->getParent() == target ? words(source) : Words());
  }
  for (const auto& [phi, value] : early) {
    const Place home = homes_[phi];
    if (value.empty()) {
      store(phi->getIncomingValueForBlock(source_block_), home);
    } else {
      write_words(phi->getType(), value, home);
    }
  }
}

}  // namespace seg286::compiler
