// SPDX-License-Identifier: MIT
// The 286 as Clang sees it: the MSP430's integers, with the model's pointers and the 80287's long double.
#pragma once

#include <clang/Basic/TargetInfo.h>

#include "toolchain/front/front_end.hpp"

namespace seg286::front {

class Target : public clang::TargetInfo {
 public:
  Target(const clang::TargetInfo& msp430, const Job& job);

  // Whether arithmetic on a pointer into this address space needs more bits than size_t has.
  bool is_huge(clang::LangAS space) const;

  // Clang holds an array to what size_t can count, so size_t is a long while a huge one is being declared.
  void allow_huge_array(bool allowed);

  uint64_t getMaxPointerWidth() const override { return max_width_; }
  void getTargetDefines(const clang::LangOptions& language, clang::MacroBuilder& macros) const override;
  llvm::ArrayRef<clang::Builtin::Info> getTargetBuiltins() const override { return {}; }
  BuiltinVaListKind getBuiltinVaListKind() const override { return CharPtrBuiltinVaList; }
  bool validateAsmConstraint(const char*& /*name*/, ConstraintInfo& /*info*/) const override { return false; }
  std::string_view getClobbers() const override { return ""; }
  bool hasBitIntType() const override { return true; }
  bool allowsLargerPreferedTypeAlignment() const override { return false; }

 private:
  uint64_t getPointerWidthV(clang::LangAS space) const override;
  llvm::ArrayRef<const char*> getGCCRegNames() const override { return {}; }
  llvm::ArrayRef<GCCRegAlias> getGCCRegAliases() const override { return {}; }
  unsigned space_number(clang::LangAS space) const;

  compiler::Model model_;
  bool plain_keywords_;
  clang::LangASMap spaces_{};
  uint64_t max_width_ = 16;  // Clang takes the width of size_t's values and of array bounds from it
};

}  // namespace seg286::front
