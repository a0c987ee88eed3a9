// SPDX-License-Identifier: MIT
// Calls that become instructions in place: LLVM's intrinsics, those of <seg286/machine.h>, and asm
// statements.
#include <llvm/ADT/StringExtras.h>

#include "toolchain/ir/passes.hpp"
#include "toolchain/select/selector.hpp"

namespace seg286::compiler {

void Selector::select_intrinsic(llvm::IntrinsicInst& call) {
  if (auto* block = llvm::dyn_cast<llvm::MemIntrinsic>(&call)) return select_block_operation(*block);
  if (call.isLifetimeStartOrEnd() || call.isDebugOrPseudoInst()) return;
  switch (call.getIntrinsicID()) {
    case llvm::Intrinsic::bswap: {
      Words value = words(call.getArgOperand(0));
      std::reverse(value.begin(), value.end());
      for (Operand& each : value) each = shift_word(Op::kRol, each, 8);
      return define(call, value);
    }
    case llvm::Intrinsic::fshl:
    case llvm::Intrinsic::fshr:
      return select_rotate(call);
    case llvm::Intrinsic::vastart:
      return write_words(llvm::PointerType::get(call.getContext(), 0),
                         near_pointer(value_of_address(Operand::in_slot(variadic_slot_))),
                         located(call.getArgOperand(0)));
    case llvm::Intrinsic::stacksave:
      return define(call, near_pointer(stack_pointer()));
    case llvm::Intrinsic::stackrestore: {
      const Operand saved = word(call.getArgOperand(0));
      emit_text("mov sp, $0", 0, 0).operands = {saved};
      return;
    }
    case llvm::Intrinsic::frameaddress:
    case llvm::Intrinsic::returnaddress: {
      if (!word(call.getArgOperand(0)).is_number(0))
        refuse(call, "only the function's own frame can be found");
      const Operand frame = Operand::in_slot(out_.new_slot({codegen::Slot::kIncoming, 0, 0}));
      const bool wants_frame = call.getIntrinsicID() == llvm::Intrinsic::frameaddress;
      return define(call, wants_frame ? near_pointer(value_of_address(frame))
                                      : read_words(call.getType(), {frame.plus(2)}));
    }
    case llvm::Intrinsic::trap:
    case llvm::Intrinsic::ubsantrap:
      emit_text(kInvalidOpcode, 0, 0);
      return;
    case llvm::Intrinsic::debugtrap:
      emit_text("int3", 0, 0);
      return;
    default:
      refuse(call, "the built-in '" + call.getCalledFunction()->getName().str() + "' is not supported");
  }
}

bool Selector::select_own_call(llvm::CallInst& call) {
  if (is_own_call(call, "pointer")) {
    define(call, {word(call.getArgOperand(1)), word(call.getArgOperand(0))});
  } else if (is_own_call(call, "arguments")) {
    addresses_[&call] = Operand::in_slot(out_.new_slot({codegen::Slot::kIncoming, 0, first_argument()}));
  } else if (is_own_call(call, "repeat")) {
    const std::string text = "rep " + call.getCalledOperand()->getName().rsplit('.').second.str();
    const Place to = located(call.getArgOperand(0));
    const Operand count = word(call.getArgOperand(2));
    if (is_own_call(call, "repeat.movs")) {
      repeat_move(text, to, located(call.getArgOperand(1)), count);
    } else {
      repeat_store(text, to, word(call.getArgOperand(1)), count);
    }
  } else {
    return false;
  }
  return true;
}

bool Selector::select_machine_call(llvm::CallInst& call) {
  using codegen::only;
  llvm::StringRef name = call.getCalledFunction() == nullptr ? "" : call.getCalledFunction()->getName();
  if (!name.consume_front("__seg286_")) return false;
  if (name == "code_selector" || name == "data_selector") {
    const Operand selector = fresh();
    emit(Op::kReadSegment, {selector}).text = name == "code_selector" ? "cs" : "ds";
    define(call, {selector});
    return true;
  }
  const bool reads = (name == "in8" || name == "in16") && call.arg_size() == 1;
  const bool writes = (name == "out8" || name == "out16") && call.arg_size() == 2;
  if (!reads && !writes) return false;
  const Operand port = word(call.getArgOperand(0));
  const bool is_short = port.is_number() && port.value >= 0 && port.value <= 0xFF;
  if (writes) move_to(codegen::kAx, word(call.getArgOperand(1)));
  if (!is_short) move_to(codegen::kDx, port);
  const std::string data = name.ends_with("8") ? "al" : "ax";
  const std::string where = is_short ? "0x" + llvm::utohexstr(port.value) : "dx";
  emit_text(reads ? "in " + data + ", " + where : "out " + where + ", " + data,
            (is_short ? 0 : only(codegen::kDx)) | (writes ? only(codegen::kAx) : 0),
            reads ? only(codegen::kAx) : 0);
  if (reads) define(call, {copy(Operand::of(codegen::kAx))});
  return true;
}

// `argument` is null for an output that is part of the call's result.
Operand Selector::asm_operand(llvm::CallInst& call, const llvm::InlineAsm::ConstraintInfo& constraint,
                              llvm::Value* argument) {
  const auto allows = [&](const char* code) { return llvm::is_contained(constraint.Codes, code); };
  if (constraint.isIndirect) return reach(located(argument));
  if (argument != nullptr && word_count(argument->getType()) != 1)
    refuse(call, "an asm operand has at most 16 bits");
  if (argument != nullptr && (allows("i") || allows("n")) && word(argument).is_immediate())
    return word(argument);
  if (!allows("r")) refuse(call, "this asm operand needs the constraint r, m, or i with a constant");
  if (argument != nullptr) return in_register(word(argument));
  Operand output = fresh();
  emit(Op::kUndefined, {output});
  return output;
}

void Selector::select_asm(llvm::CallInst& call) {
  const auto& source = *llvm::cast<llvm::InlineAsm>(call.getCalledOperand());
  codegen::Instruction statement(Op::kText, {});
  statement.text = source.getAsmString();
  statement.destroys_es = true;
  Words results;
  unsigned next = 0;
  for (const auto& constraint : source.ParseConstraints()) {
    if (constraint.Type == llvm::InlineAsm::isClobber) continue;
    llvm::Value* argument = constraint.hasArg() ? call.getArgOperand(next++) : nullptr;
    unsigned tied = 0;
    if (llvm::to_integer(constraint.Codes[0], tied)) {
      statement.operands.push_back(statement.operands[tied]);
      emit(Op::kMov, {statement.operands[tied], word(argument)});
    } else {
      statement.operands.push_back(asm_operand(call, constraint, argument));
    }
    if (argument == nullptr) results.push_back(statement.operands.back());
    if (constraint.Type == llvm::InlineAsm::isOutput) ++statement.outputs;
    const size_t number = statement.operands.size() - 1;
    if (llvm::StringRef(statement.text).contains("${" + std::to_string(number) + ":"))
      statement.byte_operands |= 1U << number;
  }
  if (results.size() != word_count(call.getType())) refuse(call, "an asm operand has at most 16 bits");
  if (statement.operands.empty() && !statement.text.empty()) statement.writes = codegen::kScratchRegs;
  const auto is_far = [](const Operand& operand) { return operand.far; };
  if (llvm::count_if(statement.operands, is_far) > 1)
    refuse(call, "an asm statement can have only one far operand");
  statement.line = line_;
  emit(Op::kText) = statement;
  define(call, results);
}

}  // namespace seg286::compiler
