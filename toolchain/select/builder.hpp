// SPDX-License-Identifier: MIT
// Appends machine code to a function, and does arithmetic on lists of words. Every operation leaves its
// operands as they were and returns new registers, or an operand itself where there is nothing to do.
// Nothing here knows LLVM.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "toolchain/codegen/machine.hpp"

namespace seg286::compiler {

using codegen::Condition;
using codegen::Op;
using codegen::Operand;
using codegen::Reg;
using Words = std::vector<Operand>;

// Routines of toolchain/runtime/ that selected code calls.
constexpr const char* kDivideUnsigned32 = "__seg286_divide_unsigned32";
constexpr const char* kDivideSigned32 = "__seg286_divide_signed32";
constexpr const char* kDivideWide = "__seg286_divide_wide";
constexpr const char* kMoveBlock = "__seg286_move";

// The selector of the near data, which DS and SS hold.
constexpr const char* kNearSelector = "__selector.__data_start";

// Somewhere in memory.
struct Place {
  Operand at;
  std::optional<Operand> selector{};  // none if it is near

  Place plus(int offset) const { return {at.plus(offset), selector}; }
};

class Builder {
 protected:
  struct Division {
    Words quotient;
    Words remainder;
  };

  // builder.cpp
  codegen::Instruction& emit(Op op, std::vector<Operand> operands = {});
  // Assembly text that reads and writes the given physical registers.
  codegen::Instruction& emit_text(std::string text, codegen::RegSet reads, codegen::RegSet writes);
  codegen::Instruction& call_routine(const std::string& name, codegen::RegSet reads, codegen::RegSet writes);
  Operand fresh() { return Operand::of(out_.new_register()); }
  Operand copy(const Operand& value);
  Words copy_all(const Words& values);
  Operand in_register(const Operand& value) { return value.is_register() ? value : copy(value); }
  void move_to(Reg physical, const Operand& value) { emit(Op::kMov, {Operand::of(physical), value}); }
  codegen::RegSet move_all_to(const Reg* physical, const Words& values);
  Operand value_of_address(const Operand& address);
  static Operand pointed_to(Operand pointer);
  Operand reach(const Place& place);  // loads ES if it is far
  Operand stack_pointer();

  int new_block(double share = 1);  // runs `share` times as often as the current one
  void jump(int target);
  void branch(Condition condition, int target);

  void copy_block(const Place& to, const Place& from, const Operand& length);
  void fill_block(const Place& to, const Operand& byte, const Operand& length);

  // `text` finds its operands where MOVS or STOS wants them, and the count in CX.
  void repeat_move(const std::string& text, const Place& to, const Place& from, const Operand& count);
  void repeat_store(const std::string& text, const Place& to, const Operand& value, const Operand& count);

  // word_arithmetic.cpp
  Operand combine(Op op, const Operand& left, const Operand& right);
  Operand shift_word(Op op, const Operand& value, unsigned count);
  Operand extend_word(const Operand& value, unsigned bits, bool is_signed);
  Operand sign_of(const Operand& value);
  Words add_words(Op op, const Words& left, const Words& right);  // kAdd or kSub
  Operand multiply_word(Operand left, Operand right);
  Words multiply_to_pair(Op op, Operand left, Operand right);  // kMul or kImul
  Words multiply_words(const Words& left, const Words& right);
  Words shift_words(Op op, Words value, unsigned count);  // kShl, kShr or kSar
  Words shift_words_by(Op op, const Words& value, const Operand& count);
  Division divide_words(const Words& dividend, const Words& divisor, bool is_signed);

  codegen::Function out_;
  int block_ = 0;
  int line_ = -1;
  bool reuses_segments_ = true;

 private:
  void load_es(const Place& place);
  void shift_by_one(Op op, const Words& value);
  Words shift_bits(Op op, const Words& value, unsigned count);
  Division divide_pair(Op op, const Operand& high, const Operand& low, const Operand& divisor);
  Division divide_in_memory(const Words& dividend, const Words& divisor);
};

}  // namespace seg286::compiler
