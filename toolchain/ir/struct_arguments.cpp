// SPDX-License-Identifier: MIT
// Clang passes and returns every struct through memory. Where we choose the convention, a small one travels
// as its words instead, which lets the optimiser keep far_ptr and its like in registers.
#include <llvm/IR/IRBuilder.h>

#include "toolchain/ir/passes.hpp"

namespace seg286::compiler {
namespace {

constexpr uint64_t kLargestFlatStruct = 8;  // bytes; what the result registers hold

llvm::Type* pointer_at(const llvm::DataLayout& layout, llvm::Type* type, unsigned offset) {
  llvm::APInt rest(16, offset);
  while (type->isAggregateType() && layout.getGEPIndexForOffset(type, rest)) {
  }
  return type->isPointerTy() && rest.isZero() ? type : nullptr;
}

// The words and pointers that cover the struct, padding included. Null if it is too large.
llvm::StructType* words_of(const llvm::DataLayout& layout, llvm::Type* type) {
  if (type == nullptr || layout.getTypeAllocSize(type) > kLargestFlatStruct) return nullptr;
  const unsigned size = layout.getTypeAllocSize(type);
  llvm::LLVMContext& context = type->getContext();
  std::vector<llvm::Type*> words;
  for (unsigned at = 0; at < size; at += layout.getTypeStoreSize(words.back())) {
    llvm::Type* pointer = pointer_at(layout, type, at);
    words.push_back(pointer != nullptr ? pointer : llvm::Type::getIntNTy(context, at + 1 == size ? 8 : 16));
  }
  return llvm::StructType::get(context, words, true);
}

class Flattener {
 public:
  explicit Flattener(llvm::Function& function) : old_(function), builder_(function.getContext()) {
    const llvm::DataLayout& layout = function.getParent()->getDataLayout();
    for (const llvm::Argument& argument : function.args()) {
      llvm::Type* type =
          argument.hasStructRetAttr() ? argument.getParamStructRetType() : argument.getParamByValType();
      // An object with a constructor may keep its own address, so it has to be built where the caller wants
      // it.
      const bool movable = !argument.hasStructRetAttr() || argument.hasNoCaptureAttr();
      words_.push_back(movable ? words_of(layout, type) : nullptr);
      if (argument.hasStructRetAttr()) result_ = words_.back();
    }
  }

  void run() {
    if (llvm::all_of(words_, [](const llvm::StructType* words) { return words == nullptr; })) return;
    llvm::Function* flat = declare();
    for (llvm::User* user : llvm::make_early_inc_range(old_.users()))
      rewrite_call(*llvm::cast<llvm::CallInst>(user), flat);
    move_body(*flat);
    old_.eraseFromParent();
  }

 private:
  bool is_result(unsigned number) const { return old_.getArg(number)->hasStructRetAttr(); }

  llvm::Function* declare() {
    std::vector<llvm::Type*> types;
    std::vector<llvm::AttributeSet> attributes;
    for (unsigned i = 0; i < words_.size(); ++i) {
      if (words_[i] == nullptr) {
        types.push_back(old_.getArg(i)->getType());
        attributes.push_back(old_.getAttributes().getParamAttrs(i));
      } else if (!is_result(i)) {
        llvm::append_range(types, words_[i]->elements());
        attributes.resize(types.size());
      }
    }
    auto* type = llvm::FunctionType::get(result_ != nullptr ? result_ : old_.getReturnType(), types, false);
    llvm::Function* flat = llvm::Function::Create(type, old_.getLinkage());
    old_.getParent()->getFunctionList().insert(old_.getIterator(), flat);
    flat->copyAttributesFrom(&old_);
    flat->setAttributes(llvm::AttributeList::get(old_.getContext(), old_.getAttributes().getFnAttrs(),
                                                 old_.getAttributes().getRetAttrs(), attributes));
    flat->copyMetadata(&old_, 0);
    flat->takeName(&old_);
    return flat;
  }

  llvm::Value* load_word(llvm::StructType* words, llvm::Value* base, unsigned word) {
    return builder_.CreateAlignedLoad(words->getElementType(word),
                                      builder_.CreateStructGEP(words, base, word), llvm::Align(1));
  }
  void store_word(llvm::Value* value, llvm::StructType* words, llvm::Value* base, unsigned word) {
    builder_.CreateAlignedStore(value, builder_.CreateStructGEP(words, base, word), llvm::Align(1));
  }

  void rewrite_call(llvm::CallInst& call, llvm::Function* flat) {
    builder_.SetInsertPoint(&call);
    std::vector<llvm::Value*> arguments;
    llvm::Value* result = nullptr;
    for (unsigned i = 0; i < words_.size(); ++i) {
      llvm::Value* argument = call.getArgOperand(i);
      if (words_[i] == nullptr) {
        arguments.push_back(argument);
      } else if (is_result(i)) {
        result = argument;
      } else {
        for (unsigned word = 0; word < words_[i]->getNumElements(); ++word) {
          arguments.push_back(load_word(words_[i], argument, word));
        }
      }
    }
    llvm::CallInst* made = builder_.CreateCall(flat, arguments);
    made->setAttributes(flat->getAttributes().removeFnAttributes(flat->getContext()));
    made->setCallingConv(flat->getCallingConv());
    for (unsigned word = 0; result != nullptr && word < result_->getNumElements(); ++word) {
      store_word(builder_.CreateExtractValue(made, word), result_, result, word);
    }
    if (!call.use_empty()) call.replaceAllUsesWith(made);
    call.eraseFromParent();
  }

  void move_body(llvm::Function& flat) {
    flat.splice(flat.begin(), &old_);
    for (llvm::Instruction* instruction : instructions_of(flat)) {
      // `tail` promises that no local of the caller is used, and the structs are locals now.
      if (auto* call = llvm::dyn_cast<llvm::CallInst>(instruction)) call->setTailCall(false);
    }
    builder_.SetInsertPoint(&flat.front().front());
    builder_.SetCurrentDebugLocation({});
    llvm::Argument* next = flat.arg_begin();
    llvm::Value* result = nullptr;
    for (unsigned i = 0; i < words_.size(); ++i) {
      llvm::Value* value = next;
      if (words_[i] == nullptr) {
        ++next;
      } else {
        auto* local = builder_.CreateAlloca(words_[i]);
        local->setAlignment(old_.getArg(i)->getParamAlign().valueOrOne());
        value = local;
        if (is_result(i)) result = local;
        for (unsigned word = 0; !is_result(i) && word < words_[i]->getNumElements(); ++word)
          store_word(next++, words_[i], local, word);
      }
      old_.getArg(i)->replaceAllUsesWith(value);
    }
    if (result != nullptr) return_words(flat, result);
  }

  void return_words(llvm::Function& flat, llvm::Value* result) {
    for (llvm::Instruction* exit : instructions_of(flat)) {
      if (!llvm::isa<llvm::ReturnInst>(exit)) continue;
      builder_.SetInsertPoint(exit);
      llvm::Value* value = llvm::UndefValue::get(result_);
      for (unsigned word = 0; word < result_->getNumElements(); ++word) {
        value = builder_.CreateInsertValue(value, load_word(result_, result, word), word);
      }
      builder_.CreateRet(value);
      exit->eraseFromParent();
    }
  }

  llvm::Function& old_;
  std::vector<llvm::StructType*> words_;  // by parameter; null for one that stays as it is
  llvm::StructType* result_ = nullptr;
  llvm::IRBuilder<> builder_;
};

}  // namespace

bool is_private(const llvm::Function& function) {
  return function.hasLocalLinkage() && !function.isVarArg() &&
         !function.hasAddressTaken(nullptr, false, false);
}

void flatten_struct_arguments(llvm::Module& module) {
  for (llvm::Function& function : llvm::make_early_inc_range(module)) {
    function.removeDeadConstantUsers();
    const bool only_called = llvm::all_of(function.users(), llvm::IsaPred<llvm::CallInst>);
    if (is_private(function) && only_called && !function.hasOptNone() && !function.isPresplitCoroutine())
      Flattener(function).run();
  }
}

}  // namespace seg286::compiler
