// SPDX-License-Identifier: MIT
#include "toolchain/dwarf/entries.hpp"

#include <llvm/IR/Constants.h>

#include "toolchain/dwarf/text.hpp"

namespace seg286::dwarf {

using namespace llvm::dwarf;  // NOLINT(google-build-using-namespace)

Entry& Entry::raw(unsigned attribute, unsigned form, const std::string& text) {
  shape_.insert(shape_.end(), {attribute, form});
  values_ += text;
  return *this;
}

Entry& Entry::number(unsigned attribute, uint64_t value) {
  return raw(attribute, DW_FORM_udata, db(unsigned_leb(value)));
}

Entry& Entry::flag(unsigned attribute, bool is_set) {
  return is_set ? raw(attribute, DW_FORM_flag_present, "") : *this;
}

Entry& Entry::string(unsigned attribute, const std::string& value) {
  return value.empty() ? *this : raw(attribute, DW_FORM_string, db(value + '\0'));
}

Entry& Entry::expression(unsigned attribute, const std::string& bytes) {
  return raw(attribute, DW_FORM_exprloc, db(unsigned_leb(bytes.size()) + bytes));
}

std::string Abbreviations::text_of(const Entry& entry) {
  const bool has_children = !entry.children.empty();
  const unsigned code = codes_.try_emplace({entry.shape_, has_children}, codes_.size() + 1).first->second;
  return db(unsigned_leb(code)) + entry.values_ + (has_children ? entry.children + db({0}) : "");
}

std::string Abbreviations::table() const {
  std::string text;
  for (const auto& [key, code] : codes_) {
    const auto& [shape, has_children] = key;
    std::string bytes = unsigned_leb(code) + unsigned_leb(shape[0]) + static_cast<char>(has_children);
    for (const unsigned each : llvm::drop_begin(shape)) bytes += unsigned_leb(each);
    text += db(bytes + std::string(2, '\0'));
  }
  return text + db({0});
}

std::string qualified_name(const llvm::DIScope* scope, llvm::StringRef name) {
  std::string whole = name.str();
  for (; !name.empty() && llvm::isa_and_nonnull<llvm::DINamespace, llvm::DICompositeType>(scope);
       scope = scope->getScope()) {
    if (!scope->getName().empty()) whole = scope->getName().str() + "::" + whole;
  }
  return whole;
}

Entry& Types::refer(Entry& entry, const llvm::DIType* type, bool is_near_target) {
  if (type == nullptr && !is_near_target) return entry;
  const auto [known, is_new] = numbers_.emplace(Key(type, is_near_target), order_.size());
  if (is_new) order_.push_back(known->first);
  return entry.raw(DW_AT_type, DW_FORM_ref4, dd(unit_ + "." + std::to_string(known->second) + "-" + unit_));
}

std::string Types::text() {
  std::string text;
  for (size_t number = 0; number < order_.size(); ++number) {  // it grows
    const auto [type, is_near_target] = order_[number];
    const Entry entry =
        type != nullptr ? describe(*type, is_near_target) : Entry(DW_TAG_typedef).string(DW_AT_name, "void");
    text += unit_ + "." + std::to_string(number) + ":\n" + abbreviations_.text_of(entry);
  }
  return text;
}

Entry Types::describe(const llvm::DIType& type, bool is_near_target) {
  // Without the entries of their classes' functions, pointers to members can be shown only as bytes.
  const bool is_member_pointer = type.getTag() == DW_TAG_ptr_to_member_type;
  Entry entry(is_member_pointer ? DW_TAG_structure_type : type.getTag());
  entry.string(DW_AT_name, qualified_name(type.getScope(), type.getName()))
      .flag(DW_AT_declaration, type.isForwardDecl());
  if (type.getSizeInBits() != 0 && type.getTag() != DW_TAG_array_type)
    entry.number(DW_AT_byte_size, type.getSizeInBits() / 8);
  if (const auto* basic = llvm::dyn_cast<llvm::DIBasicType>(&type);
      basic != nullptr && basic->getEncoding() != 0)
    entry.number(DW_AT_encoding, basic->getEncoding());
  if (const auto* derived = llvm::dyn_cast<llvm::DIDerivedType>(&type);
      derived != nullptr && !is_member_pointer)
    refer(entry, derived->getBaseType(),
          type.getSizeInBits() == 0 ? is_near_target && type.getTag() != DW_TAG_typedef
                                    : type.getSizeInBits() == 16);
  if (const auto* composite = llvm::dyn_cast<llvm::DICompositeType>(&type)) {
    refer(entry, composite->getBaseType());
    for (const llvm::DINode* part : composite->getElements()) entry.children += describe_part(part);
  }
  if (const auto* function = llvm::dyn_cast<llvm::DISubroutineType>(&type)) {
    const auto parts = function->getTypeArray();
    refer(entry, parts.size() == 0 ? nullptr : parts[0]).flag(DW_AT_prototyped, true);
    for (unsigned i = 1; i < parts.size(); ++i) {
      Entry parameter(parts[i] == nullptr ? DW_TAG_unspecified_parameters : DW_TAG_formal_parameter);
      entry.children += abbreviations_.text_of(refer(parameter, parts[i]));
    }
  }
  return entry;
}

std::string Types::describe_part(const llvm::DINode* part) {
  Entry entry(part->getTag());
  const auto* member = llvm::dyn_cast<llvm::DIDerivedType>(part);
  if (const auto* range = llvm::dyn_cast<llvm::DISubrange>(part)) {
    const auto* count = llvm::dyn_cast_if_present<llvm::ConstantInt*>(range->getCount());
    if (count != nullptr && !count->isNegative()) entry.number(DW_AT_count, count->getZExtValue());
  } else if (const auto* value = llvm::dyn_cast<llvm::DIEnumerator>(part)) {
    const llvm::APInt number =
        value->isUnsigned() ? value->getValue().zextOrTrunc(64) : value->getValue().sextOrTrunc(64);
    entry.string(DW_AT_name, value->getName().str())
        .raw(DW_AT_const_value, DW_FORM_sdata, db(signed_leb(number.getSExtValue())));
  } else if (member != nullptr && !member->isStaticMember() && !member->isVirtual() &&
             (member->getTag() == DW_TAG_member || member->getTag() == DW_TAG_inheritance)) {
    refer(entry, member->getBaseType()).string(DW_AT_name, member->getName().str());
    if (member->isBitField()) {
      entry.number(DW_AT_bit_size, member->getSizeInBits())
          .number(DW_AT_data_bit_offset, member->getOffsetInBits());
    } else {
      entry.number(DW_AT_data_member_location, member->getOffsetInBits() / 8);
    }
  } else {
    return "";
  }
  return abbreviations_.text_of(entry);
}

}  // namespace seg286::dwarf
