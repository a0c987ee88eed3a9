// SPDX-License-Identifier: MIT
// LLVM values as lists of words: constants, casts, and members of structs that are held in registers.
#include "toolchain/ir/passes.hpp"
#include "toolchain/select/data.hpp"
#include "toolchain/select/selector.hpp"

namespace seg286::compiler {

unsigned Selector::bits_of(const llvm::Value* value) const {
  return layout_.getTypeSizeInBits(value->getType());
}

std::vector<Selector::Leaf> Selector::leaves(llvm::Type* type, unsigned offset) const {
  if (type->isVoidTy()) return {};
  if (!type->isAggregateType()) return {{type, offset}};
  std::vector<Leaf> found;
  for (const auto& [member, at] : members_of(layout_, type))
    llvm::append_range(found, leaves(member, offset + at));
  return found;
}

unsigned Selector::word_count(llvm::Type* type) const {
  unsigned count = 0;
  for (const Leaf& leaf : leaves(type)) count += (layout_.getTypeSizeInBits(leaf.type) + 15) / 16;
  return count;
}

Selector::Lowered Selector::lower_constant(llvm::Constant* constant) {
  Lowered result;
  if (llvm::isa<llvm::UndefValue>(constant) || constant->isNullValue())
    return {Words(word_count(constant->getType())), true};
  if (const auto* real = llvm::dyn_cast<llvm::ConstantFP>(constant))
    return lower_constant(
        llvm::ConstantInt::get(constant->getContext(), real->getValueAPF().bitcastToAPInt()));
  if (const auto* number = llvm::dyn_cast<llvm::ConstantInt>(constant)) {
    // Small negative numbers have short encodings, so the undefined bits follow the sign.
    const unsigned width = 16 * word_count(constant->getType());
    result.clean = number->getBitWidth() == 1 || !number->isNegative();
    const llvm::APInt value = result.clean ? number->getValue().zext(width) : number->getValue().sext(width);
    for (unsigned at = 0; at < width; at += 16) {
      result.words.push_back(Operand::number(static_cast<int>(value.extractBitsAsZExtValue(16, at))));
    }
  } else if (constant->getType()->isAggregateType()) {
    for (unsigned i = 0; constant->getAggregateElement(i) != nullptr; ++i) {
      llvm::append_range(result.words, words(constant->getAggregateElement(i)));
    }
  } else if (const auto address = as_address(*function_.getParent(), *constant)) {
    for (const Operand& each : *address) result.words.push_back(selector_value(each));
  } else {
    // An expression that the linker cannot compute is computed here, anew at each use.
    llvm::Instruction* instruction = llvm::cast<llvm::ConstantExpr>(constant)->getAsInstruction();
    instruction->insertBefore(source_block_->getTerminator());
    select(*instruction);
    result = lowered(instruction);
    values_.erase(instruction);
    addresses_.erase(instruction);
    selectors_.erase(instruction);
    scaled_.clear();
    instruction->eraseFromParent();
  }
  return result;
}

Selector::Lowered Selector::lowered(llvm::Value* value) {
  if (auto* constant = llvm::dyn_cast<llvm::Constant>(value)) return lower_constant(constant);
  if (const auto lazy = addresses_.find(value); lazy != addresses_.end()) {
    Words pointer{value_of_address(lazy->second)};
    if (bits_of(value) == 32) pointer.push_back(selector_value(selector_of(value)));
    return {pointer};
  }
  if (const auto home = homes_.find(value); home != homes_.end())
    return {read_words(value->getType(), home->second)};
  const auto known = values_.find(value);
  if (known == values_.end()) throw std::logic_error("a value is used before it is defined");
  return known->second;
}

// With the undefined bits of the last word filled in.
Words Selector::extended(llvm::Value* value, bool is_signed) {
  Lowered result = lowered(value);
  const unsigned used = bits_of(value) % 16;
  if (used != 0 && (is_signed || !result.clean))
    result.words.back() = extend_word(result.words.back(), used, is_signed);
  return result.words;
}

void Selector::define(llvm::Value& value, Words words, bool clean) {
  values_[&value] = {std::move(words), clean};
}

void Selector::select_cast(llvm::CastInst& cast) {
  llvm::Value* source = cast.getOperand(0);
  const unsigned count = word_count(cast.getType());
  if (bits_of(&cast) == 16 && addresses_.count(source) != 0 && addresses_[source].reg == codegen::kNoReg) {
    addresses_[&cast] = Operand(addresses_[source]);
    return;
  }
  if (llvm::isa<llvm::AddrSpaceCastInst>(cast) && bits_of(&cast) == 32) {
    if (bits_of(source) == 16) return select_widening(cast);
    const Operand selector = selector_of(source);
    selectors_[&cast] = selector;
  }
  if (bits_of(&cast) <= bits_of(source)) {
    Words kept = words(source);
    kept.resize(count);
    if (bits_of(&cast) < 16 && !kept[0].symbol.empty())
      kept[0] = copy(kept[0]);  // the linker fills in only words
    return define(cast, kept);
  }
  const bool is_signed = cast.getOpcode() == llvm::Instruction::SExt;
  Words result = extended(source, is_signed);
  if (result.size() < count) {
    const bool is_all_sign = bits_of(source) == 1;
    const Operand fill = !is_signed    ? Operand::number(0)
                         : is_all_sign ? result.back()
                                       : sign_of(result.back());
    result.resize(count, fill);
  }
  define(cast, result, !is_signed);
}

void Selector::select_member(llvm::Instruction& instruction, llvm::ArrayRef<unsigned> indices) {
  Words whole = words(instruction.getOperand(0));
  llvm::Type* type = instruction.getOperand(0)->getType();
  auto first = whole.begin();
  for (const unsigned index : indices) {
    const auto members = members_of(layout_, type);
    for (unsigned before = 0; before < index; ++before) first += word_count(members[before].first);
    type = members[index].first;
  }
  if (llvm::isa<llvm::ExtractValueInst>(instruction))
    return define(instruction, {first, first + word_count(type)});
  llvm::copy(words(instruction.getOperand(1)), first);
  define(instruction, whole);
}

}  // namespace seg286::compiler
