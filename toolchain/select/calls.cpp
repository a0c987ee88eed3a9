// SPDX-License-Identifier: MIT
// Calls and returns. The public convention is in docs/use/compile.md. A private function differs: it takes
// its first words in registers, pops the others itself, and leaves the upper bits of narrow values undefined.
#include "toolchain/ir/passes.hpp"
#include "toolchain/select/data.hpp"
#include "toolchain/select/selector.hpp"

namespace seg286::compiler {
namespace {

constexpr std::array kResultRegs{codegen::kAx, codegen::kDx, codegen::kCx, codegen::kBx};
constexpr std::array kArgumentRegs{codegen::kAx, codegen::kDx, codegen::kCx};
constexpr unsigned kLargestPushedStruct = 24;

}  // namespace

void Selector::receive_arguments() {
  const size_t registers = is_private(function_) ? kArgumentRegs.size() : 0;
  size_t used = 0;
  int offset = first_argument();
  std::vector<std::pair<Operand, Operand>> loads;
  for (llvm::Argument& argument : function_.args()) {
    if (llvm::Type* type = argument.getParamByValType()) {
      addresses_[&argument] = Operand::in_slot(out_.new_slot({codegen::Slot::kIncoming, 0, offset}));
      offset += static_cast<int>(llvm::alignTo(layout_.getTypeAllocSize(type), 2));
      continue;
    }
    if (argument.getType()->isFloatingPointTy()) {
      homes_[&argument] = {Operand::in_slot(out_.new_slot({codegen::Slot::kIncoming, 0, offset}))};
      offset += static_cast<int>(bits_of(&argument) / 8);
      continue;
    }
    Words value(word_count(argument.getType()));
    const bool fits = used + value.size() <= registers;
    for (Operand& each : value) {
      each = fits ? copy(Operand::of(kArgumentRegs[used++])) : fresh();
      if (fits) continue;
      loads.emplace_back(each, Operand::in_slot(out_.new_slot({codegen::Slot::kArgument, 2, offset})));
      offset += 2;
    }
    define(argument, value);
  }
  for (const auto& [to, from] : loads) emit(Op::kMov, {to, from});
  if (function_.isVarArg()) variadic_slot_ = out_.new_slot({codegen::Slot::kIncoming, 0, offset});
  if (registers != 0) out_.popped_bytes = offset - first_argument();
}

Words Selector::outgoing(llvm::Value* value, llvm::AttributeSet attributes, bool is_private_call) {
  const bool is_signed = attributes.hasAttribute(llvm::Attribute::SExt);
  const bool extends = !is_private_call && (is_signed || attributes.hasAttribute(llvm::Attribute::ZExt));
  return extends ? extended(value, is_signed) : words(value);
}

unsigned Selector::push_struct(const Place& from, unsigned size) {
  const unsigned room = llvm::alignTo(size, 2);
  if (size > kLargestPushedStruct) {
    emit_text("sub sp, " + std::to_string(room), 0, 0);
    out_.needs_frame = true;
    copy_block({pointed_to(stack_pointer())}, from, Operand::number(static_cast<int>(size)));
    return room;
  }
  const Operand source = reach(from);
  for (unsigned end = room; end > 0; end -= 2) {
    const Operand value = fresh();
    emit(Op::kMov, {value, source.plus(static_cast<int>(end) - 2)}).byte = end > size;
    emit(Op::kPush, {value});
  }
  return room;
}

// Gives the bytes that it took.
unsigned Selector::push_argument(llvm::CallInst& call, unsigned number, bool is_private_call) {
  llvm::Value* argument = call.getArgOperand(number);
  if (call.isByValArgument(number))
    return push_struct(located(argument), layout_.getTypeAllocSize(call.getParamByValType(number)));
  if (const auto home = homes_.find(argument); home != homes_.end())
    return push_struct(Place(home->second), bits_of(argument) / 8);
  const Words value = outgoing(argument, call.getAttributes().getParamAttrs(number), is_private_call);
  for (const Operand& each : llvm::reverse(value)) emit(Op::kPush, {each});
  return 2 * value.size();
}

Effects Selector::effects_of(const llvm::CallInst& call) const {
  const auto known = effects_.find(llvm::dyn_cast<llvm::Function>(call.getCalledOperand()));
  return known == effects_.end() ? Effects() : known->second;
}

// A far call through a pointer needs the address in memory. In the middle model it is there already.
Operand Selector::call_target(llvm::CallInst& call) {
  llvm::Value* callee = call.getCalledOperand();
  if (const auto* named = llvm::dyn_cast<llvm::Function>(callee->stripPointerCastsAndAliases()))
    return Operand::named(assembly_name(*named));
  if (has_far_data(model_)) return home_of(callee).at;
  const Operand target = word(callee);
  return out_.is_far ? pointed_to(target) : target.is_number() ? copy(target) : target;
}

void Selector::select_call(llvm::CallInst& call) {
  if (auto* intrinsic = llvm::dyn_cast<llvm::IntrinsicInst>(&call)) return select_intrinsic(*intrinsic);
  if (call.isInlineAsm()) return select_asm(call);
  if (select_far_access(call) || select_own_call(call) || select_machine_call(call)) return;
  const bool is_floating = returns_on_x87(call.getType());
  const unsigned result_words = is_floating ? 0 : word_count(call.getType());
  if (result_words > kResultRegs.size()) refuse(call, "a result of more than 64 bits must be a struct");
  if (call.isMustTailCall() && function_.isVarArg())
    refuse(call, "forwarding variable arguments is not supported");

  const llvm::Function* callee = call.getCalledFunction();
  const bool is_private_call = callee != nullptr && is_private(*callee);
  std::vector<llvm::Value*> in_registers;
  std::vector<unsigned> on_stack;
  for (unsigned i = 0, used = 0; i < call.arg_size(); ++i) {
    const unsigned count = word_count(call.getArgOperand(i)->getType());
    if (is_private_call && !call.isByValArgument(i) &&
        !call.getArgOperand(i)->getType()->isFloatingPointTy() && used + count <= kArgumentRegs.size()) {
      in_registers.push_back(call.getArgOperand(i));
      used += count;
    } else {
      on_stack.push_back(i);
    }
  }
  unsigned pushed = 0;
  for (const unsigned i : llvm::reverse(on_stack)) pushed += push_argument(call, i, is_private_call);
  pushed_bytes_ = std::max(pushed_bytes_, pushed);

  Words passed;
  for (llvm::Value* argument : in_registers) llvm::append_range(passed, words(argument));
  const Operand target = call_target(call);
  const codegen::RegSet reads = move_all_to(kArgumentRegs.data(), passed);
  codegen::Instruction& made = emit(Op::kCall, {target});
  made.reads = reads;
  made.writes = effects_of(call).writes;
  for (unsigned i = 0; i < result_words; ++i) made.writes |= codegen::only(kResultRegs[i]);
  made.destroys_es = effects_of(call).destroys_es;
  made.released = is_private_call ? pushed : 0;
  if (pushed != 0 && !is_private_call && !call.doesNotReturn()) {
    const bool pops = pushed == 2 && out_.small && result_words < 3;
    emit(Op::kDrop, {Operand::number(static_cast<int>(pushed))}).writes =
        pops ? codegen::only(codegen::kCx) : 0;
  }
  if (is_floating) return pop_result(call);
  Words result;
  for (unsigned i = 0; i < result_words; ++i) result.push_back(copy(Operand::of(kResultRegs[i])));
  define(call, result);
}

void Selector::select_return(llvm::ReturnInst& exit) {
  llvm::Value* value = exit.getReturnValue();
  Words result;
  if (value != nullptr && returns_on_x87(value->getType())) {
    push_result(value);
  } else if (value != nullptr && !llvm::isa<llvm::UndefValue>(value)) {
    result = outgoing(value, function_.getAttributes().getRetAttrs(), is_private(function_));
  }
  if (result.size() > kResultRegs.size()) refuse(exit, "a result of more than 64 bits must be a struct");
  const codegen::RegSet reads = move_all_to(kResultRegs.data(), result);
  emit(Op::kReturn).reads = reads;
}

}  // namespace seg286::compiler
