// SPDX-License-Identifier: MIT
// With small data a pointer has 16 bits, so __seg286_far(selector, offset) returns one that stands for the
// pair. This pass follows such pointers to the loads and stores that use them, inlining the functions that
// they pass through, and hands the selector to each access.
#include <llvm/ADT/SetVector.h>
#include <llvm/Analysis/Utils/Local.h>
#include <llvm/Analysis/ValueTracking.h>
#include <llvm/IR/IRBuilder.h>
#include <llvm/IR/IntrinsicInst.h>
#include <llvm/Transforms/Utils/Cloning.h>
#include <llvm/Transforms/Utils/Local.h>

#include "toolchain/ir/passes.hpp"

namespace seg286::compiler {
namespace {

using llvm::cast;
using llvm::dyn_cast;
using llvm::isa;

constexpr const char* kFarMarker = "__seg286_far";
constexpr const char* kFarPrefix = "seg286.far.";
constexpr int kMostInlineRounds = 16;
constexpr unsigned kLargestInliningCaller = 20000;  // instructions; ends the unrolling of mutual recursion
constexpr uint64_t kLargestWordwiseCopy = 16;

using FarPointers = llvm::SetVector<llvm::Instruction*>;

FarPointers find_far_pointers(llvm::Function& marker) {
  FarPointers found;
  for (llvm::User* user : marker.users()) {
    auto* call = dyn_cast<llvm::CallInst>(user);
    if (call != nullptr && call->getCalledFunction() == &marker) found.insert(call);
  }
  for (size_t i = 0; i < found.size(); ++i) {
    for (llvm::User* user : found[i]->users()) {
      if (isa<llvm::GetElementPtrInst, llvm::PHINode, llvm::SelectInst>(user))
        found.insert(cast<llvm::Instruction>(user));
    }
  }
  return found;
}

void add_calls_using(llvm::Value* value, llvm::SetVector<llvm::CallInst*>& calls) {
  for (llvm::User* user : value->users()) {
    if (auto* call = dyn_cast<llvm::CallInst>(user)) calls.insert(call);
    if (isa<llvm::GetElementPtrInst>(user)) add_calls_using(user, calls);
  }
}

bool calls_itself(const llvm::Function& function) {
  return llvm::any_of(function.users(), [&](const llvm::User* user) {
    return isa<llvm::CallInst>(user) && cast<llvm::CallInst>(user)->getFunction() == &function;
  });
}

// The calls that hide what becomes of a far pointer.
llvm::SetVector<llvm::CallInst*> calls_to_open(const FarPointers& pointers) {
  llvm::SetVector<llvm::CallInst*> calls;
  for (llvm::Instruction* pointer : pointers) {
    for (const llvm::Use& use : pointer->uses()) {
      auto* user = cast<llvm::Instruction>(use.getUser());
      auto* call = dyn_cast<llvm::CallInst>(user);
      if (call != nullptr && call->isArgOperand(&use) && !call->isByValArgument(use.getOperandNo()))
        calls.insert(call);
      if (isa<llvm::ReturnInst>(user)) add_calls_using(user->getFunction(), calls);
      if (!isa<llvm::StoreInst>(user) || use.getOperandNo() != 0) continue;
      llvm::Value* holder = llvm::getUnderlyingObject(user->getOperand(1));
      if (isa<llvm::AllocaInst>(holder)) add_calls_using(holder, calls);
      if (isa<llvm::Argument>(holder)) add_calls_using(user->getFunction(), calls);
    }
  }
  calls.remove_if([](const llvm::CallInst* call) {
    const llvm::Function* callee = call->getCalledFunction();
    return callee == nullptr || callee->isDeclaration() || calls_itself(*callee) ||
           callee->hasFnAttribute(kWalksArguments);
  });
  return calls;
}

// A variable that gets such a pointer cannot stay in memory for the debugger.
bool release_holders(const FarPointers& pointers) {
  std::vector<llvm::Value*> holders;
  for (llvm::Instruction* pointer : pointers) {
    for (llvm::User* user : pointer->users()) {
      if (isa<llvm::StoreInst>(user) && user->getOperand(0) == pointer)
        holders.push_back(llvm::getUnderlyingObject(user->getOperand(1)));
    }
  }
  return llvm::count_if(holders, [](llvm::Value* holder) { return release_variable(*holder); }) != 0;
}

bool inline_once(llvm::Module& module) {
  llvm::Function* marker = module.getFunction(kFarMarker);
  if (marker == nullptr) return false;
  const FarPointers pointers = find_far_pointers(*marker);
  bool changed = release_holders(pointers);
  for (llvm::CallInst* call : calls_to_open(pointers)) {
    if (call->getFunction()->getInstructionCount() > kLargestInliningCaller) return false;
    llvm::InlineFunctionInfo info;
    changed |= llvm::InlineFunction(*call, info).isSuccess();
    for (llvm::CallBase* inner : info.InlinedCallSites) {
      if (is_own_call(*inner, "hold")) inner->eraseFromParent();
    }
  }
  return changed;
}

class FarRewriter {
 public:
  explicit FarRewriter(llvm::Function& marker)
      : module_(*marker.getParent()), pointers_(find_far_pointers(marker)), builder_(marker.getContext()) {}

  void run() {
    llvm::SetVector<llvm::Instruction*> users;
    for (llvm::Instruction* pointer : pointers_) {
      split(pointer, pointer);
      for (llvm::User* user : pointer->users()) {
        if (!is_far(user)) users.insert(cast<llvm::Instruction>(user));
      }
    }
    for (llvm::Instruction* pointer : pointers_) {
      if (auto* phi = dyn_cast<llvm::PHINode>(pointer)) fill_phi(*phi);
    }
    // Replaced last, because a loaded value may be the selector or offset of a pointer still to be rewritten.
    std::vector<std::pair<llvm::Instruction*, llvm::Value*>> replaced;
    for (llvm::Instruction* user : users) {
      builder_.SetInsertPoint(user);
      if (llvm::Value* result = rewrite(*user)) replaced.emplace_back(user, result);
    }
    for (const auto& [user, result] : replaced) {
      if (!user->use_empty()) user->replaceAllUsesWith(result);
      user->eraseFromParent();
    }
    for (llvm::Instruction* pointer : pointers_) pointer->dropAllReferences();
    for (llvm::Instruction* pointer : pointers_) pointer->eraseFromParent();
  }

 private:
  struct Pair {
    llvm::Value* selector;
    llvm::Value* offset;
  };

  bool is_far(llvm::Value* value) const {
    auto* instruction = dyn_cast<llvm::Instruction>(value);
    return instruction != nullptr && pointers_.contains(instruction);
  }

  llvm::CallInst* call(const std::string& name, llvm::Type* result, llvm::ArrayRef<llvm::Value*> arguments) {
    std::vector<llvm::Type*> types;
    for (const llvm::Value* argument : arguments) types.push_back(argument->getType());
    return builder_.CreateCall(
        module_.getOrInsertFunction(name, llvm::FunctionType::get(result, types, false)), arguments);
  }

  // Any pointer as a pair. A near one gets its selector just before `user`.
  Pair split(llvm::Value* pointer, llvm::Instruction* user) {
    if (const auto known = pairs_.find(pointer); known != pairs_.end()) return known->second;
    const llvm::IRBuilderBase::InsertPointGuard guard(builder_);
    llvm::Type* word = builder_.getInt16Ty();
    if (!is_far(pointer)) {
      builder_.SetInsertPoint(user);
      if (module_.getDataLayout().getTypeSizeInBits(pointer->getType()) == 32) {
        llvm::Value* address = builder_.CreatePtrToInt(pointer, builder_.getInt32Ty());
        return {builder_.CreateTrunc(builder_.CreateLShr(address, 16), word),
                builder_.CreateTrunc(address, word)};
      }
      return {call("__seg286_data_selector", word, {}), builder_.CreatePtrToInt(pointer, word)};
    }
    auto* at = cast<llvm::Instruction>(pointer);
    builder_.SetInsertPoint(at);
    Pair pair{};
    if (isa<llvm::PHINode>(at)) {
      pair = {builder_.CreatePHI(word, 2), builder_.CreatePHI(word, 2)};
    } else if (auto* select = dyn_cast<llvm::SelectInst>(at)) {
      const Pair yes = split(select->getTrueValue(), at);
      const Pair no = split(select->getFalseValue(), at);
      pair = {builder_.CreateSelect(select->getCondition(), yes.selector, no.selector),
              builder_.CreateSelect(select->getCondition(), yes.offset, no.offset)};
    } else if (isa<llvm::GetElementPtrInst>(at)) {
      pair = split(at->getOperand(0), at);
      pair.offset =
          builder_.CreateAdd(pair.offset, llvm::emitGEPOffset(&builder_, module_.getDataLayout(), at, true));
    } else {
      pair = {at->getOperand(0), at->getOperand(1)};
    }
    return pairs_[pointer] = pair;
  }

  void fill_phi(llvm::PHINode& phi) {
    const Pair pair = pairs_[&phi];
    llvm::DenseMap<llvm::BasicBlock*, Pair> from;  // a block may be listed twice, and then with equal values
    for (llvm::BasicBlock* block : phi.blocks()) {
      if (from.count(block) == 0)
        from[block] = split(phi.getIncomingValueForBlock(block), block->getTerminator());
      cast<llvm::PHINode>(pair.selector)->addIncoming(from[block].selector, block);
      cast<llvm::PHINode>(pair.offset)->addIncoming(from[block].offset, block);
    }
  }

  llvm::Value* access(Pair place, llvm::Type* type, llvm::Value* stored, bool is_volatile) {
    std::string name =
        std::string(kFarPrefix) + (is_volatile ? "volatile." : "") + (stored ? "store." : "load.");
    llvm::raw_string_ostream(name) << *type;
    llvm::CallInst* made = stored ? call(name, builder_.getVoidTy(), {place.selector, place.offset, stored})
                                  : call(name, type, {place.selector, place.offset});
    llvm::Function* callee = made->getCalledFunction();
    callee->addFnAttr(llvm::Attribute::NoUnwind);
    callee->addFnAttr(llvm::Attribute::NoCallback);
    callee->addFnAttr("call-inline-cost", "5");
    if (!is_volatile) {
      callee->setWillReturn();
      callee->setMemoryEffects(stored ? llvm::MemoryEffects::writeOnly() : llvm::MemoryEffects::readOnly());
    }
    return made;
  }

  llvm::Value* load(llvm::Value* pointer, unsigned offset, llvm::Type* type, bool is_volatile) {
    if (is_far(pointer)) return access(moved(pointer, offset), type, nullptr, is_volatile);
    return builder_.CreateAlignedLoad(type,
                                      builder_.CreateConstGEP1_32(builder_.getInt8Ty(), pointer, offset),
                                      llvm::Align(1), is_volatile);
  }

  llvm::Value* store(llvm::Value* pointer, unsigned offset, llvm::Value* value, bool is_volatile) {
    if (is_far(pointer)) return access(moved(pointer, offset), value->getType(), value, is_volatile);
    return builder_.CreateAlignedStore(value,
                                       builder_.CreateConstGEP1_32(builder_.getInt8Ty(), pointer, offset),
                                       llvm::Align(1), is_volatile);
  }

  Pair moved(llvm::Value* pointer, unsigned offset) {
    const Pair pair = pairs_[pointer];
    return {pair.selector,
            offset == 0 ? pair.offset : builder_.CreateAdd(pair.offset, builder_.getInt16(offset))};
  }

  llvm::Value* copy(llvm::Value* to, llvm::Value* from, llvm::Value* length, bool may_overlap,
                    bool is_volatile) {
    const auto* known = dyn_cast<llvm::ConstantInt>(length);
    if (known != nullptr && !known->isZero() && known->getZExtValue() <= kLargestWordwiseCopy &&
        !may_overlap) {
      llvm::Value* last = nullptr;
      for (unsigned at = 0; at < known->getZExtValue(); at += 2) {
        llvm::Type* type = builder_.getIntNTy(at + 1 == known->getZExtValue() ? 8 : 16);
        last = store(to, at, load(from, at, type, is_volatile), is_volatile);
      }
      return last;
    }
    const Pair target = split(to, &*builder_.GetInsertPoint());
    const Pair source = split(from, &*builder_.GetInsertPoint());
    return call(may_overlap ? "__seg286_far_move" : "__seg286_far_copy", builder_.getVoidTy(),
                {target.selector, target.offset, source.selector, source.offset, as_word(length)});
  }

  llvm::Value* as_word(llvm::Value* value) {
    return builder_.CreateZExtOrTrunc(value, builder_.getInt16Ty());
  }

  llvm::Value* compare(llvm::ICmpInst& test) {
    // A far object at offset 0 is not null.
    const auto address = [&](llvm::Value* pointer) -> llvm::Value* {
      if (isa<llvm::ConstantPointerNull>(pointer)) return builder_.getInt32(0);
      const Pair pair = split(pointer, &test);
      llvm::Type* wide = builder_.getInt32Ty();
      llvm::Value* high = builder_.CreateShl(builder_.CreateZExt(pair.selector, wide), 16);
      return builder_.CreateOr(high, builder_.CreateZExt(pair.offset, wide));
    };
    llvm::Value* left = address(test.getOperand(0));
    return builder_.CreateICmp(test.getPredicate(), left, address(test.getOperand(1)));
  }

  void copy_arguments(llvm::CallInst& user) {
    for (llvm::Use& operand : user.operands()) {
      if (!is_far(operand)) continue;
      if (!user.isArgOperand(&operand) || !user.isByValArgument(operand.getOperandNo())) {
        refuse(user,
               "the address of a far object is passed to a function that cannot be inlined; pass a far_ptr "
               "or a copy");
      }
      llvm::Type* type = user.getParamByValType(operand.getOperandNo());
      llvm::Value* local = llvm::IRBuilder<>(&user.getFunction()->front().front()).CreateAlloca(type);
      copy(local, operand, builder_.getInt16(module_.getDataLayout().getTypeAllocSize(type)), false, false);
      operand.set(local);
    }
  }

  // What takes the user's place; null if it stays.
  llvm::Value* rewrite(llvm::Instruction& user) {
    if (auto* read = dyn_cast<llvm::LoadInst>(&user))
      return load(read->getOperand(0), 0, read->getType(), read->isVolatile());
    if (auto* write = dyn_cast<llvm::StoreInst>(&user);
        write != nullptr && !is_far(write->getValueOperand())) {
      return store(write->getPointerOperand(), 0, write->getValueOperand(), write->isVolatile());
    }
    if (auto* move = dyn_cast<llvm::MemTransferInst>(&user)) {
      return copy(move->getRawDest(), move->getRawSource(), move->getLength(), isa<llvm::MemMoveInst>(move),
                  move->isVolatile());
    }
    if (auto* fill = dyn_cast<llvm::MemSetInst>(&user)) {
      const Pair to = pairs_[fill->getRawDest()];
      return call("__seg286_far_fill", builder_.getVoidTy(),
                  {to.selector, to.offset, fill->getValue(), as_word(fill->getLength())});
    }
    if (auto* test = dyn_cast<llvm::ICmpInst>(&user)) return compare(*test);
    if (isa<llvm::PtrToIntInst>(user))
      return builder_.CreateZExtOrTrunc(pairs_[user.getOperand(0)].offset, user.getType());
    if (isa<llvm::AddrSpaceCastInst>(user)) {
      const Pair pair = pairs_[user.getOperand(0)];
      return make_pointer(builder_, pair.selector, pair.offset, user.getType());
    }
    if (!isa<llvm::CallInst>(user))
      refuse(user, "the address of a far object is kept; keep a far_ptr instead");
    copy_arguments(cast<llvm::CallInst>(user));
    return nullptr;
  }

  llvm::Module& module_;
  FarPointers pointers_;
  llvm::DenseMap<llvm::Value*, Pair> pairs_;
  llvm::IRBuilder<> builder_;
};

}  // namespace

void lower_far_pointers(llvm::Module& module) {
  for (int round = 0; round < kMostInlineRounds && inline_once(module); ++round) {
    run_pipeline(module, "globaldce,function(sroa)");
  }
  llvm::Function* marker = module.getFunction(kFarMarker);
  if (marker == nullptr) return;
  for (llvm::Function& function : module) {
    if (!function.isDeclaration()) llvm::removeUnreachableBlocks(function);
  }
  FarRewriter(*marker).run();
}

std::optional<FarAccess> as_far_access(const llvm::Value& value) {
  const auto* call = dyn_cast<llvm::CallInst>(&value);
  if (call == nullptr || call->getCalledFunction() == nullptr) return std::nullopt;
  llvm::StringRef name = call->getCalledFunction()->getName();
  if (!name.consume_front(kFarPrefix)) return std::nullopt;
  return FarAccess{call->getArgOperand(0), call->getArgOperand(1),
                   call->arg_size() == 3 ? call->getArgOperand(2) : nullptr, name.starts_with("volatile")};
}

}  // namespace seg286::compiler
