// SPDX-License-Identifier: MIT
// A huge pointer is a far pointer whose arithmetic carries into the selector. That arithmetic is written out
// here, so that later passes know only far pointers.
#include <llvm/Analysis/ConstantFolding.h>
#include <llvm/Analysis/Utils/Local.h>
#include <llvm/IR/IntrinsicInst.h>
#include <llvm/IR/PatternMatch.h>

#include "toolchain/ir/passes.hpp"

namespace seg286::compiler {
namespace {

constexpr unsigned kSelectorShift = 3;      // the selectors of one object are 8 apart
constexpr uint64_t kLargestWhole = 0xFFFE;  // the linker puts an object of this size into one segment
constexpr uint64_t kLargestSplitCopy = 16;

class HugeLowering {
 public:
  explicit HugeLowering(llvm::Module& module)
      : module_(module), layout_(module.getDataLayout()), model_(model_of(module)), b_(module.getContext()) {}

  void run() {
    // Without this, the huge model would hardly see which pointers are to locals.
    if (model_ == Model::kHuge) run_pipeline(module_, "function(sroa)");
    each_instruction([&](llvm::Instruction& instruction) { lower_difference(instruction); });
    each_instruction([&](llvm::Instruction& instruction) { lower_access(instruction); });
    for (llvm::GlobalVariable& variable : module_.globals()) {
      if (is_huge(&variable) && !is_whole(&variable)) lower_constants(variable);
    }
    each_instruction([&](llvm::Instruction& instruction) { lower_arithmetic(instruction); });
  }

 private:
  template <class Action>
  void each_instruction(Action action) {
    for (llvm::Function& function : module_) {
      const auto all = instructions_of(function);
      for (const llvm::WeakVH& each : std::vector<llvm::WeakVH>(all.begin(), all.end())) {
        if (each == nullptr) continue;
        b_.SetInsertPoint(llvm::cast<llvm::Instruction>(each));
        action(*llvm::cast<llvm::Instruction>(each));
      }
    }
  }

  bool is_huge(const llvm::Value* value) const {
    return value->getType()->isPointerTy() && layout_.getIndexTypeSizeInBits(value->getType()) == 32;
  }

  // Whether it points into an object that lies in one segment.
  bool is_whole(const llvm::Value* pointer) const {
    while (llvm::isa<llvm::GEPOperator, llvm::AddrSpaceCastOperator>(pointer))
      pointer = llvm::cast<llvm::User>(pointer)->getOperand(0);
    if (const auto* argument = llvm::dyn_cast<llvm::Argument>(pointer)) return argument->hasByValAttr();
    const auto* variable = llvm::dyn_cast<llvm::GlobalVariable>(pointer);
    if (variable == nullptr) return llvm::isa<llvm::AllocaInst>(pointer);
    const uint64_t size =
        variable->getValueType()->isSized() ? layout_.getTypeAllocSize(variable->getValueType()) : 0;
    return size != 0 && size <= kLargestWhole;
  }

  bool may_leave_segment(const llvm::Value* pointer) const { return is_huge(pointer) && !is_whole(pointer); }

  llvm::Value* address(llvm::Value* pointer) {
    if (layout_.getTypeSizeInBits(pointer->getType()) == 16)
      pointer = b_.CreateAddrSpaceCast(pointer, b_.getPtrTy(kFarSpace));
    return b_.CreatePtrToInt(pointer, b_.getInt32Ty());
  }
  llvm::Value* high_word(llvm::Value* value) {
    return b_.CreateTrunc(b_.CreateLShr(value, 16), b_.getInt16Ty());
  }

  void lower_arithmetic(llvm::Instruction& instruction) {
    auto* element = llvm::dyn_cast<llvm::GetElementPtrInst>(&instruction);
    if (element == nullptr || !may_leave_segment(element) || element->hasAllZeroIndices()) return;
    llvm::Value* base = address(element->getPointerOperand());
    llvm::Value* sum =
        b_.CreateAdd(b_.CreateAnd(base, 0xFFFF), llvm::emitGEPOffset(&b_, layout_, element, true));
    llvm::Value* selector = b_.CreateAdd(high_word(base), b_.CreateShl(high_word(sum), kSelectorShift));
    element->replaceAllUsesWith(
        make_pointer(b_, selector, b_.CreateTrunc(sum, b_.getInt16Ty()), element->getType()));
    element->eraseFromParent();
  }

  // An object that fills several segments begins at offset 0, so its addresses are plain sums.
  void lower_constants(llvm::GlobalVariable& variable) {
    std::vector<llvm::WeakVH> addresses{&variable};
    for (size_t i = 0; i < addresses.size(); ++i) {
      for (llvm::User* user : addresses[i]->users()) {
        if (llvm::isa<llvm::ConstantExpr>(user) && llvm::isa<llvm::GEPOperator>(user))
          addresses.emplace_back(user);
      }
    }
    const bool is_known =
        variable.getValueType()->isSized() && layout_.getTypeAllocSize(variable.getValueType()) != 0;
    for (llvm::Value* pointer : llvm::reverse(addresses)) {
      llvm::APInt offset(32, 0);
      if (pointer == nullptr ||
          pointer->stripAndAccumulateConstantOffsets(layout_, offset, true) != &variable)
        continue;
      if (is_known ? offset.ult(0x8000) : offset.slt(0x10000)) continue;
      const llvm::APInt step = offset.ashr(16).shl(16 + kSelectorShift) + (offset & 0xFFFF);
      pointer->replaceAllUsesWith(llvm::ConstantExpr::getIntToPtr(
          llvm::ConstantExpr::getAdd(llvm::ConstantExpr::getPtrToInt(&variable, b_.getInt32Ty()),
                                     b_.getInt(step)),
          pointer->getType()));
    }
  }

  // Where ptrdiff_t has 16 bits, (long)(p - q) gets the whole difference, as in Xenix's cc.
  void lower_difference(llvm::Instruction& instruction) {
    namespace pattern = llvm::PatternMatch;
    llvm::Value* end = nullptr;
    llvm::Value* start = nullptr;
    const auto difference = pattern::m_Sub(pattern::m_PtrToInt(pattern::m_Value(end)),
                                           pattern::m_PtrToInt(pattern::m_Value(start)));
    for (llvm::Use& operand : instruction.operands()) {
      if (llvm::isa<llvm::ConstantExpr>(operand) && pattern::match(operand.get(), difference) && is_huge(end))
        operand = llvm::ConstantFoldConstant(llvm::cast<llvm::Constant>(operand), layout_);
    }
    if (!pattern::match(&instruction, difference) || !is_huge(end)) return;
    if (model_ == Model::kHuge ? !instruction.getName().starts_with("sub.ptr.sub")
                               : !instruction.getType()->isIntegerTy(16))
      return;
    const auto linear = [&](llvm::Value* pointer) {
      llvm::Value* both = address(pointer);
      llvm::Value* index = b_.CreateZExt(b_.CreateLShr(high_word(both), kSelectorShift), b_.getInt32Ty());
      return b_.CreateOr(b_.CreateShl(index, 16), b_.CreateAnd(both, 0xFFFF));
    };
    llvm::Value* left = linear(end);
    llvm::Value* wide = b_.CreateSub(left, linear(start));
    llvm::Instruction* narrow = &instruction;
    const llvm::APInt* size = nullptr;
    if (narrow->hasOneUse() &&
        pattern::match(narrow->user_back(), pattern::m_Exact(pattern::m_SDiv(pattern::m_Specific(narrow),
                                                                             pattern::m_APInt(size))))) {
      narrow = narrow->user_back();
      wide = b_.CreateExactSDiv(wide, b_.getInt(size->zext(32)));
    }
    for (llvm::User* user : narrow->users()) {
      if (llvm::isa<llvm::SExtInst>(user))
        user->replaceAllUsesWith(b_.CreateSExtOrTrunc(wide, user->getType()));
    }
    narrow->replaceAllUsesWith(b_.CreateTrunc(wide, narrow->getType()));
  }

  // A value cannot lie across the end of a segment if every step towards it is a multiple of its size.
  bool may_straddle(llvm::Value* pointer, uint64_t size) const {
    if (!may_leave_segment(pointer)) return false;
    if (!llvm::isPowerOf2_64(size)) return true;
    for (; llvm::isa<llvm::GEPOperator>(pointer); pointer = llvm::cast<llvm::User>(pointer)->getOperand(0)) {
      const auto* element = llvm::cast<llvm::GEPOperator>(pointer);
      llvm::MapVector<llvm::Value*, llvm::APInt> terms;
      llvm::APInt steps(32, 0);
      element->collectOffset(layout_, 32, terms, steps);
      for (const auto& term : terms) steps |= term.second;
      if (element->getSourceElementType()->isStructTy())
        steps |= layout_.getTypeAllocSize(element->getSourceElementType());
      if (steps.urem(size) != 0) return true;
    }
    return false;
  }

  // Calls visit(offset, type) for each word, or each byte where words may lie at odd addresses.
  template <class Visit>
  void in_pieces(uint64_t size, llvm::Align alignment, Visit visit) {
    const uint64_t unit = std::min<uint64_t>(alignment.value(), 2);
    for (uint64_t at = 0; at < size; at += unit) visit(at, b_.getIntNTy(8 * std::min(unit, size - at)));
  }
  llvm::Value* piece(llvm::Value* pointer, uint64_t at) {
    return at == 0 ? pointer : b_.CreateConstGEP1_32(b_.getInt8Ty(), pointer, at);
  }

  void split(llvm::Instruction& access) {
    llvm::Type* type = llvm::getLoadStoreType(&access);
    llvm::Value* pointer = llvm::getLoadStorePointerOperand(&access);
    const uint64_t size = layout_.getTypeStoreSize(type);
    const llvm::Align alignment = llvm::getLoadStoreAlignment(&access);
    if (type->isAggregateType() || size <= std::min<uint64_t>(alignment.value(), 2) ||
        !may_straddle(pointer, size))
      return;
    llvm::Type* bits = b_.getIntNTy(layout_.getTypeSizeInBits(type));
    const bool stores = llvm::isa<llvm::StoreInst>(access);
    llvm::Value* whole =
        stores ? b_.CreateBitOrPointerCast(access.getOperand(0), bits) : llvm::Constant::getNullValue(bits);
    in_pieces(size, alignment, [&](uint64_t at, llvm::Type* part) {
      if (stores) {
        b_.CreateStore(b_.CreateZExtOrTrunc(b_.CreateLShr(whole, 8 * at), part), piece(pointer, at),
                       access.isVolatile());
        return;
      }
      llvm::Value* loaded = b_.CreateLoad(part, piece(pointer, at), access.isVolatile());
      whole = b_.CreateOr(b_.CreateShl(b_.CreateZExtOrTrunc(loaded, bits), 8 * at), whole);
    });
    if (!stores) access.replaceAllUsesWith(b_.CreateBitOrPointerCast(whole, type));
    access.eraseFromParent();
  }

  void lower_block(llvm::MemIntrinsic& call) {
    auto* move = llvm::dyn_cast<llvm::MemTransferInst>(&call);
    if (!may_leave_segment(call.getRawDest()) &&
        (move == nullptr || !may_leave_segment(move->getRawSource())))
      return;
    const auto* size = llvm::dyn_cast<llvm::ConstantInt>(call.getLength());
    if (llvm::isa<llvm::MemCpyInst>(call) && size != nullptr && size->getZExtValue() <= kLargestSplitCopy) {
      const llvm::Align alignment =
          std::min(move->getDestAlign().valueOrOne(), move->getSourceAlign().valueOrOne());
      in_pieces(size->getZExtValue(), alignment, [&](uint64_t at, llvm::Type* part) {
        llvm::Value* value = b_.CreateLoad(part, piece(move->getRawSource(), at), call.isVolatile());
        b_.CreateStore(value, piece(move->getRawDest(), at), call.isVolatile());
      });
    } else {
      llvm::Type* wide = b_.getInt32Ty();
      b_.CreateCall(
          module_.getOrInsertFunction(move != nullptr ? "__seg286_huge_move" : "__seg286_huge_fill",
                                      b_.getVoidTy(), wide, wide, wide),
          {address(call.getRawDest()),
           move != nullptr ? address(move->getRawSource()) : b_.CreateZExt(call.getArgOperand(1), wide),
           b_.CreateZExtOrTrunc(call.getLength(), wide)});
    }
    call.eraseFromParent();
  }

  void copy_struct_arguments(llvm::CallBase& call) {
    for (unsigned i = 0; i < call.arg_size(); ++i) {
      llvm::Value* original = call.getArgOperand(i);
      if (!call.isByValArgument(i) || !may_leave_segment(original)) continue;
      llvm::Type* type = call.getParamByValType(i);
      llvm::Value* local = llvm::IRBuilder<>(&call.getFunction()->front().front()).CreateAlloca(type);
      b_.SetInsertPoint(&call);
      llvm::CallInst* copy = b_.CreateMemCpy(local, {}, original, call.getParamAlign(i),
                                             b_.getInt32(layout_.getTypeAllocSize(type)));
      call.setArgOperand(i, b_.CreateAddrSpaceCast(local, original->getType()));
      b_.SetInsertPoint(copy);
      lower_block(*llvm::cast<llvm::MemIntrinsic>(copy));
    }
  }

  void lower_access(llvm::Instruction& instruction) {
    if (llvm::isa<llvm::LoadInst, llvm::StoreInst>(instruction)) return split(instruction);
    if (auto* block = llvm::dyn_cast<llvm::MemIntrinsic>(&instruction)) return lower_block(*block);
    if (auto* call = llvm::dyn_cast<llvm::CallBase>(&instruction)) copy_struct_arguments(*call);
  }

  llvm::Module& module_;
  const llvm::DataLayout& layout_;
  Model model_;
  llvm::IRBuilder<> b_;
};

}  // namespace

void lower_huge_pointers(llvm::Module& module) {
  // The pass is dear, and most files have no such pointer.
  const auto is_huge = [](const llvm::Value* value) {
    return value->getType()->isPointerTy() && value->getType()->getPointerAddressSpace() == kHugeSpace;
  };
  bool needed =
      model_of(module) == Model::kHuge ||
      llvm::any_of(module.globals(), [&](const llvm::GlobalVariable& each) { return is_huge(&each); });
  for (llvm::Function& function : module) {
    for (llvm::Instruction* instruction : instructions_of(function))
      needed = needed || llvm::any_of(instruction->operand_values(), is_huge);
  }
  if (needed) HugeLowering(module).run();
}

}  // namespace seg286::compiler
