// SPDX-License-Identifier: MIT
#include "toolchain/select/data.hpp"

#include <llvm/ADT/StringExtras.h>
#include <llvm/Demangle/Demangle.h>
#include <llvm/IR/Constants.h>
#include <llvm/IR/Module.h>
#include <llvm/IR/Operator.h>

#include <map>

#include "toolchain/ir/passes.hpp"
#include "toolchain/select/builder.hpp"

namespace seg286::compiler {
namespace {

constexpr size_t kBytesPerLine = 32;
constexpr uint64_t kLargestVariable = 0x10000;
constexpr uint64_t kLargestHugeVariable = 16 << 20;
constexpr uint64_t kMostNearData = 0x8000;  // with large data

uint64_t size_of(const llvm::GlobalVariable& variable) {
  return std::max<uint64_t>(variable.getDataLayout().getTypeAllocSize(variable.getValueType()), 1);
}

bool is_far_variable(const llvm::GlobalVariable& variable) {
  if (variable.hasSection()) return variable.getSection().starts_with(kFarMark);
  return variable.getAddressSpace() == kFarSpace || variable.getAddressSpace() == kHugeSpace;
}

Words address_of(const llvm::GlobalValue& value) {
  if (const auto selector = numbered_segment(value)) return {Operand::number(0), Operand::number(*selector)};
  const auto* function = llvm::dyn_cast<llvm::Function>(&value);
  const bool has_cell = function != nullptr && model_of(*value.getParent()) == Model::kMiddle;
  const std::string name = has_cell ? cell_name(*function) : assembly_name(value);
  return {Operand::named(name),
          Operand::named(is_near(value) ? kNearSelector : codegen::selector_symbol(name))};
}

// A small term moves only the offset. Larger ones come from huge objects, whose offsets begin at 0.
std::optional<Words> moved(Words base, const llvm::APInt& term) {
  const bool is_small = term.abs().isIntN(16);
  for (size_t i = 0; i < (is_small ? 1 : base.size()); ++i)
    base[i] = base[i].plus(static_cast<int>(term.extractBitsAsZExtValue(16, 16 * i)));
  return base;
}

bool is_all_zero(const llvm::Constant& constant) {
  if (constant.isNullValue() || llvm::isa<llvm::UndefValue>(constant)) return true;
  return llvm::isa<llvm::ConstantAggregate>(constant) &&
         llvm::all_of(constant.operand_values(),
                      [](const llvm::Value* part) { return is_all_zero(*llvm::cast<llvm::Constant>(part)); });
}

// A variable's bytes, and the words among them that hold addresses.
class VariableImage {
 public:
  explicit VariableImage(const llvm::GlobalVariable& variable, size_t size)
      : variable_(variable), layout_(variable.getParent()->getDataLayout()), bytes_(size) {
    place(*variable.getInitializer(), 0);
  }

  std::string text() const {
    std::string text;
    for (size_t at = 0; at < bytes_.size();) {
      const auto address = addresses_.lower_bound(at);
      const size_t limit = address == addresses_.end() ? bytes_.size() : address->first;
      size_t end = at;
      while (end < limit && bytes_[end] == 0) ++end;
      if (limit == at) {
        text += "\tdw " + address->second + "\n";
        end += 2;
      } else if (end - at >= kBytesPerLine) {
        text += "\ttimes " + std::to_string(end - at) + " db 0\n";
      } else {
        end = std::min(limit, at + kBytesPerLine);
        text += "\tdb " + byte_list(at, end) + "\n";
      }
      at = end;
    }
    return text;
  }

 private:
  std::string byte_list(size_t at, size_t end) const {
    const auto* strings = llvm::dyn_cast<llvm::ConstantDataArray>(variable_.getInitializer());
    const auto is_letter = [&](size_t i) {
      return strings != nullptr && strings->isString() && llvm::isPrint(static_cast<char>(bytes_[i])) &&
             bytes_[i] != '"';
    };
    std::string list;
    while (at < end) {
      if (!list.empty()) list += ", ";
      if (!is_letter(at)) {
        list += std::to_string(bytes_[at++]);
        continue;
      }
      list += '"';
      while (at < end && is_letter(at)) list += static_cast<char>(bytes_[at++]);
      list += '"';
    }
    return list;
  }

  void place_number(const llvm::APInt& number, size_t offset) {
    const llvm::APInt whole = number.zext(llvm::alignTo(number.getBitWidth(), 8));
    for (unsigned bit = 0; bit < whole.getBitWidth(); bit += 8)
      bytes_[offset + bit / 8] = whole.extractBitsAsZExtValue(8, bit);
  }

  void place(const llvm::Constant& constant, size_t offset) {
    if (is_all_zero(constant)) return;
    if (const auto* number = llvm::dyn_cast<llvm::ConstantInt>(&constant))
      return place_number(number->getValue(), offset);
    if (const auto* real = llvm::dyn_cast<llvm::ConstantFP>(&constant))
      return place_number(real->getValueAPF().bitcastToAPInt(), offset);
    if (constant.getType()->isAggregateType()) {
      unsigned index = 0;
      for (const auto& member : members_of(layout_, constant.getType()))
        place(*constant.getAggregateElement(index++), offset + member.second);
      return;
    }
    const auto address = as_address(*variable_.getParent(), constant);
    if (!address) {
      throw std::runtime_error("the initial value of '" + llvm::demangle(variable_.getName()) +
                               "' cannot be computed by the linker");
    }
    for (const Operand& word : *address) {
      if (word.is_number()) {
        place_number(llvm::APInt(16, static_cast<uint16_t>(word.value)), offset);
      } else {
        addresses_[offset] = word.symbol + (word.value == 0 ? "" : "+" + std::to_string(word.value));
      }
      offset += 2;
    }
  }

  const llvm::GlobalVariable& variable_;
  const llvm::DataLayout& layout_;
  std::vector<uint8_t> bytes_;
  std::map<size_t, std::string> addresses_;
};

}  // namespace

std::string assembly_name(const llvm::GlobalValue& value) {
  const llvm::StringRef source = llvm::GlobalValue::dropLLVMManglingEscape(value.getName());
  const bool hidden = value.hasPrivateLinkage() || source.starts_with(".");
  std::string name = hidden ? "?." : source.starts_with("_") ? "" : "$";
  for (const char c : source) {
    const bool allowed = llvm::isAlnum(c) || !llvm::isASCII(c) || c == '_' || c == '.' || c == '$';
    name += allowed ? std::string(1, c) : "@" + llvm::utohexstr(c);
  }
  return name;
}

std::optional<Words> as_address(const llvm::Module& module, const llvm::Constant& constant) {
  const uint64_t bits = module.getDataLayout().getTypeSizeInBits(constant.getType());
  if (bits % 16 != 0) return std::nullopt;
  const auto fitted = [&](Words words) {
    words.resize(bits / 16);
    return words;
  };
  if (const auto* alias = llvm::dyn_cast<llvm::GlobalAlias>(&constant))
    return as_address(module, *alias->getAliasee());
  if (const auto* global = llvm::dyn_cast<llvm::GlobalValue>(&constant)) return fitted(address_of(*global));
  if (is_all_zero(constant)) return fitted({});
  if (const auto* number = llvm::dyn_cast<llvm::ConstantInt>(&constant)) {
    Words words;
    for (unsigned at = 0; at < bits; at += 16)
      words.push_back(Operand::number(static_cast<int>(number->getValue().extractBitsAsZExtValue(16, at))));
    return words;
  }
  const auto* expression = llvm::dyn_cast<llvm::ConstantExpr>(&constant);
  auto base = expression == nullptr ? std::nullopt : as_address(module, *expression->getOperand(0));
  if (!base) return base;
  if (expression->getOpcode() == llvm::Instruction::AddrSpaceCast && *base != Words(1))
    base->push_back(Operand::named(kNearSelector));
  if (expression->isCast()) return fitted(*base);
  if (const auto* element = llvm::dyn_cast<llvm::GEPOperator>(expression)) {
    llvm::APInt offset(16, 0);
    return element->accumulateConstantOffset(module.getDataLayout(), offset) ? moved(*base, offset)
                                                                             : std::nullopt;
  }
  const auto* term = llvm::dyn_cast<llvm::ConstantInt>(expression->getOperand(1));
  if (term != nullptr && expression->getOpcode() == llvm::Instruction::Add)
    return moved(*base, term->getValue());
  if (term != nullptr && expression->getOpcode() == llvm::Instruction::Sub)
    return moved(*base, -term->getValue());
  return std::nullopt;
}

// With large data, a variable of another file may lie anywhere.
bool is_near(const llvm::GlobalValue& value) {
  if (value.getDataLayout().getTypeSizeInBits(value.getType()) == 16) return true;
  const auto* variable = llvm::dyn_cast<llvm::GlobalVariable>(&value);
  if (variable == nullptr || is_far_variable(*variable)) return false;
  return variable->hasSection()
             ? !variable->getSection().starts_with(".text") && !variable->getSection().starts_with(".far")
             : !variable->isDeclarationForLinker();
}

void choose_far_variables(llvm::Module& module, const std::set<std::string>& staying) {
  std::vector<llvm::GlobalVariable*> movable;
  uint64_t total = 0;
  for (llvm::GlobalVariable& variable : module.globals()) {
    if (variable.isDeclarationForLinker() || variable.hasAppendingLinkage() || !is_near(variable)) continue;
    total += size_of(variable);
    if (!variable.hasSection() && variable.getAddressSpace() == 0 &&
        staying.count(variable.getName().str()) == 0)
      movable.push_back(&variable);
  }
  llvm::stable_sort(movable, [](auto* a, auto* b) { return size_of(*a) > size_of(*b); });
  for (llvm::GlobalVariable* variable : movable) {
    if (total <= kMostNearData) return;
    total -= size_of(*variable);
    variable->setSection(kFarMark);
  }
}

llvm::GlobalVariable& pooled(llvm::Module& module, llvm::ConstantFP& number) {
  const llvm::APInt bits = number.getValueAPF().bitcastToAPInt();
  const std::string name =
      ".real" + std::to_string(bits.getBitWidth()) + "." + llvm::toString(bits, 16, false);
  if (llvm::GlobalVariable* known = module.getNamedGlobal(name)) return *known;
  auto* variable = new llvm::GlobalVariable(module, number.getType(), true, llvm::GlobalValue::PrivateLinkage,
                                            &number, name);
  variable->setAlignment(llvm::Align(2));
  return *variable;
}

std::string cell_name(const llvm::Function& function) { return "?cell." + assembly_name(function); }

std::vector<std::pair<llvm::Type*, unsigned>> members_of(const llvm::DataLayout& layout,
                                                         llvm::Type* aggregate) {
  std::vector<std::pair<llvm::Type*, unsigned>> members;
  if (auto* record = llvm::dyn_cast<llvm::StructType>(aggregate)) {
    for (llvm::Type* member : record->elements()) {
      members.emplace_back(member, layout.getStructLayout(record)->getElementOffset(members.size()));
    }
    return members;
  }
  llvm::Type* element = aggregate->getArrayElementType();
  for (uint64_t i = 0; i < aggregate->getArrayNumElements(); ++i)
    members.emplace_back(element, i * layout.getTypeAllocSize(element));
  return members;
}

std::string section_of(const llvm::GlobalObject& object) {
  const llvm::StringRef chosen = object.getSection();
  if (!chosen.empty() && !chosen.starts_with(kFarMark) && !chosen.starts_with(kNearMark)) return chosen.str();
  std::string name = ".text";
  bool is_far = has_far_code(model_of(*object.getParent()));
  if (const auto* variable = llvm::dyn_cast<llvm::GlobalVariable>(&object)) {
    const bool is_zero = is_all_zero(*variable->getInitializer());
    is_far = is_far_variable(*variable);
    name = is_far                   ? (is_zero ? ".farbss" : ".fardata")
           : is_zero                ? ".bss"
           : variable->isConstant() ? ".rodata"
                                    : ".data";
  }
  if (object.isWeakForLinker()) name += ".weak";
  return is_far || object.isWeakForLinker() ? name + "." + assembly_name(object) : name;
}

bool is_reserved(llvm::StringRef section) {
  return section.starts_with(".bss") || section.starts_with(".farbss");
}

std::string define_variable(const llvm::GlobalVariable& variable) {
  const uint64_t size = size_of(variable);
  if (size > (is_far_variable(variable) ? kLargestHugeVariable : kLargestVariable)) {
    throw std::runtime_error("'" + llvm::demangle(variable.getName()) + "' is larger than " +
                             (is_far_variable(variable) ? "the 286's 16 MiB" : "64 KiB"));
  }
  // A word at an odd address takes two bus cycles, so only bytes and literals may lie anywhere.
  const uint64_t least = size == 1 || variable.hasPrivateLinkage() ? 1 : 2;
  const uint64_t alignment = std::max(variable.getAlign().valueOrOne().value(), least);
  const bool reserved = is_reserved(section_of(variable));
  std::string text;
  if (alignment > 1)
    text = reserved ? "\talignb " + std::to_string(alignment) + "\n"
                    : "\talign " + std::to_string(alignment) + ", db 0\n";
  text += assembly_name(variable) + ":\n";
  return text + (reserved ? "\tresb " + std::to_string(size) + "\n" : VariableImage(variable, size).text());
}

}  // namespace seg286::compiler
