// SPDX-License-Identifier: MIT
#include "toolchain/select/builder.hpp"

#include <algorithm>

namespace seg286::compiler {

using codegen::kAx;
using codegen::kCx;
using codegen::kDi;
using codegen::kSi;
using codegen::only;

namespace {

// The text and the count for a length in bytes: words first, then the odd byte.
std::pair<std::string, Operand> by_words(const std::string& string_instruction, const Operand& length) {
  const std::string words = "rep " + string_instruction + "w";
  if (!length.is_number())
    return {"shr cx, 1\n\t" + words + "\n\tadc cx, cx\n\trep " + string_instruction + "b", length};
  return {words + (length.value % 2 != 0 ? "\n\t" + string_instruction + "b" : ""),
          Operand::number(static_cast<uint16_t>(length.value) / 2)};
}

}  // namespace

codegen::Instruction& Builder::emit(Op op, std::vector<Operand> operands) {
  codegen::Instruction& instruction = out_.blocks[block_].code.emplace_back(op, std::move(operands));
  instruction.line = line_;
  return instruction;
}

codegen::Instruction& Builder::emit_text(std::string text, codegen::RegSet reads, codegen::RegSet writes) {
  codegen::Instruction& instruction = emit(Op::kText);
  instruction.text = std::move(text);
  instruction.reads = reads;
  instruction.writes = writes;
  return instruction;
}

codegen::Instruction& Builder::call_routine(const std::string& name, codegen::RegSet reads,
                                            codegen::RegSet writes) {
  return emit_text("call " + (out_.is_far ? codegen::selector_symbol(name) + ":" : "") + name, reads, writes);
}

Operand Builder::copy(const Operand& value) {
  Operand result = fresh();
  emit(Op::kMov, {result, value});
  return result;
}

Words Builder::copy_all(const Words& values) {
  Words copies = values;
  for (Operand& value : copies) value = copy(value);
  return copies;
}

// Immediates go last, which keeps their registers free for longer.
codegen::RegSet Builder::move_all_to(const Reg* physical, const Words& values) {
  codegen::RegSet filled = 0;
  for (const bool immediates : {false, true}) {
    for (size_t i = 0; i < values.size(); ++i) {
      if (values[i].is_immediate() == immediates) move_to(physical[i], values[i]);
      filled |= only(physical[i]);
    }
  }
  return filled;
}

Operand Builder::value_of_address(const Operand& address) {
  Operand value = Operand::named(address.symbol).plus(address.value);
  if (address.slot != codegen::kNoSlot) {
    value = fresh();
    emit(Op::kLea, {value, Operand::in_slot(address.slot).plus(address.value)});
  }
  for (const Reg reg : {address.reg, address.index}) {
    if (reg == codegen::kNoReg) continue;
    value = value.is_immediate() ? combine(Op::kAdd, Operand::of(reg), value)
                                 : combine(Op::kAdd, value, Operand::of(reg));
  }
  return value;
}

Operand Builder::pointed_to(Operand pointer) {
  pointer.kind = Operand::kMemory;
  return pointer;
}

void Builder::load_es(const Place& place) {
  emit(Op::kLoadEs, place.selector ? Words{*place.selector} : Words{}).destroys_es =
      (place.selector && place.at.is_volatile) || !reuses_segments_;
}

Operand Builder::reach(const Place& place) {
  if (!place.selector) return place.at;
  load_es(place);
  Operand far = place.at;
  far.far = true;
  return far;
}

Operand Builder::stack_pointer() {
  Operand value = fresh();
  emit(Op::kUndefined, {value});
  codegen::Instruction& read = emit_text("mov $0, sp", 0, 0);
  read.operands = {value};
  read.outputs = 1;
  return value;
}

int Builder::new_block(double share) {
  out_.blocks.push_back({{}, out_.blocks[block_].weight * share, out_.blocks[block_].loop});
  return static_cast<int>(out_.blocks.size()) - 1;
}

void Builder::jump(int target) { emit(Op::kJump).targets = {target}; }

void Builder::branch(Condition condition, int target) {
  codegen::Instruction& instruction = emit(Op::kBranch);
  instruction.condition = condition;
  instruction.targets = {target};
}

void Builder::repeat_move(const std::string& text, const Place& to, const Place& from, const Operand& count) {
  const Operand target = value_of_address(to.at);
  const Operand source = value_of_address(from.at);
  load_es(to);
  move_to(kDi, target);
  move_to(kSi, source);
  move_to(kCx, count);
  const codegen::RegSet changed = only(kSi) | only(kDi) | only(kCx);
  if (!from.selector) {
    emit_text(text, changed, changed);
    return;
  }
  move_to(kAx, *from.selector);
  emit_text("push ds\n\tmov ds, ax\n\t" + text + "\n\tpop ds", changed | only(kAx), changed);
  out_.needs_frame = true;
}

void Builder::repeat_store(const std::string& text, const Place& to, const Operand& value,
                           const Operand& count) {
  const Operand target = value_of_address(to.at);
  load_es(to);
  move_to(kDi, target);
  move_to(kAx, value);
  move_to(kCx, count);
  emit_text(text, only(kAx) | only(kDi) | only(kCx), only(kDi) | only(kCx));
}

void Builder::copy_block(const Place& to, const Place& from, const Operand& length) {
  // Loading ES and the three registers costs about as much as moving this many bytes through a register.
  const int largest_unrolled = out_.small ? 6 : 12;
  if (length.is_number() && length.value >= 0 && length.value <= largest_unrolled) {
    // Between two far places ES changes once, not for every word.
    const int batch = to.selector && from.selector ? length.value : 2;
    for (int start = 0; start < length.value; start += batch) {
      Words values;
      const Operand source = reach(from);
      for (int at = start; at < start + batch; at += 2)
        emit(Op::kMov, {values.emplace_back(fresh()), source.plus(at)}).byte = at + 1 == length.value;
      const Operand target = reach(to);
      for (int at = start; at < start + batch; at += 2)
        emit(Op::kMov, {target.plus(at), values[(at - start) / 2]}).byte = at + 1 == length.value;
    }
    return;
  }
  const auto [text, count] = by_words("movs", length);
  repeat_move(text, to, from, count);
}

void Builder::fill_block(const Place& to, const Operand& byte, const Operand& length) {
  const Operand low = extend_word(byte, 8, false);
  const Operand pattern = combine(Op::kOr, shift_word(Op::kShl, low, 8), low);
  const int largest_unrolled = out_.small ? 8 : 24;
  if (length.is_number() && length.value >= 0 && length.value <= largest_unrolled) {
    const Operand value = length.value > 2 ? in_register(pattern) : pattern;
    const Operand target = reach(to);
    for (int at = 0; at < length.value; at += 2)
      emit(Op::kMov, {target.plus(at), value}).byte = at + 1 == length.value;
    return;
  }
  const auto [text, count] = by_words("stos", length);
  repeat_store(text, to, pattern, count);
}

}  // namespace seg286::compiler
