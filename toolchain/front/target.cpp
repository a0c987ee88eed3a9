// SPDX-License-Identifier: MIT
#include "toolchain/front/target.hpp"

#include <clang/Basic/MacroBuilder.h>
#include <llvm/ADT/APFloat.h>

#include <array>

namespace seg286::front {

using compiler::Model;

// Clang converts implicitly only between address spaces that it knows, so the keywords borrow some of those.
// With small data `far` is OpenCL's generic space, which takes every other pointer. With large data the
// spaces of Microsoft's __ptr32 and __ptr64 serve, which convert both ways.
Target::Target(const clang::TargetInfo& msp430, const Job& job)
    : TargetInfo(msp430), model_(job.model), plain_keywords_(job.plain_keywords) {
  const auto map = [&](clang::LangAS space, unsigned number) {
    spaces_[static_cast<size_t>(space)] = number;
  };
  map(clang::LangAS::opencl_generic, compiler::kFarSpace);
  map(clang::LangAS::ptr32_uptr, compiler::kNearSpace);
  map(clang::LangAS::ptr64, model_ == Model::kHuge ? compiler::kFarSpace : compiler::kHugeSpace);
  AddrSpaceMap = &spaces_;
  LongDoubleWidth = 80;
  LongDoubleFormat = &llvm::APFloat::x87DoubleExtended();
  if (has_far_data(model_)) {
    PointerWidth = 32;
    IntPtrType = SignedLong;
  }
  if (model_ == Model::kHuge) {
    SizeType = UnsignedLong;
    PtrDiffType = SignedLong;
    max_width_ = 32;
  }
  resetDataLayout(data_layout(model_, true));
}

unsigned Target::space_number(clang::LangAS space) const {
  return isTargetAddressSpace(space) ? toTargetAddressSpace(space) : spaces_[static_cast<size_t>(space)];
}

bool Target::is_huge(clang::LangAS space) const { return space_number(space) == compiler::kHugeSpace; }

uint64_t Target::getPointerWidthV(clang::LangAS space) const {
  return space_number(space) == compiler::kFarSpace || is_huge(space) ? 32 : 16;
}

void Target::allow_huge_array(bool allowed) {
  SizeType = allowed ? UnsignedLong : UnsignedInt;
  max_width_ = 32;
}

void Target::getTargetDefines(const clang::LangOptions& /*language*/, clang::MacroBuilder& macros) const {
  constexpr std::array kModelNames{"M_I86SM", "M_I86MM", "M_I86LM", "M_I86HM"};
  for (const char* name :
       {"__SEG286__", "M_XENIX", "M_I86", "M_I286", kModelNames[static_cast<size_t>(model_)],
        has_far_code(model_) ? "M_LTEXT" : "M_STEXT", has_far_data(model_) ? "M_LDATA" : "M_SDATA"}) {
    macros.defineMacro(name);
  }
  for (const std::string& name : model_macros(model_, plain_keywords_)) macros.defineMacro(name);
}

}  // namespace seg286::front
