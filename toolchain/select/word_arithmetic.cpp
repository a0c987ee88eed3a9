// SPDX-License-Identifier: MIT
// Integer arithmetic of any width in 16-bit instructions. Words that are known numbers, such as the upper
// half of a zero-extended value, cost nothing.
#include <algorithm>

#include "toolchain/select/builder.hpp"

namespace seg286::compiler {

using codegen::kAx;
using codegen::kBx;
using codegen::kCx;
using codegen::kDx;
using codegen::kScratchRegs;
using codegen::only;

namespace {

int fold_numbers(Op op, int left, int right) {
  switch (op) {
    case Op::kAdd:
      return left + right;
    case Op::kSub:
      return left - right;
    case Op::kAnd:
      return left & right;
    case Op::kOr:
      return left | right;
    default:
      return left ^ right;
  }
}

}  // namespace

Operand Builder::combine(Op op, const Operand& left, const Operand& right) {
  if (left.is_number() && right.is_number())
    return Operand::number(fold_numbers(op, left.value, right.value));
  if (left.is_number() && op != Op::kSub) return combine(op, right, left);
  if (right.is_number(op == Op::kAnd ? -1 : 0)) return left;
  if ((op == Op::kAnd && right.is_number(0)) || (op == Op::kOr && right.is_number(-1))) return right;
  const bool negates = op == Op::kSub && left.is_number(0);
  Operand result = copy(negates ? right : left);
  if (negates) {
    emit(Op::kNeg, {result});
  } else if (op == Op::kXor && right.is_number(-1)) {
    emit(Op::kNot, {result});
  } else if (op == Op::kAnd && right.is_number(0xFF)) {
    emit(Op::kZeroHigh, {result});
  } else {
    emit(op, {result, right});
  }
  return result;
}

Operand Builder::shift_word(Op op, const Operand& value, unsigned count) {
  if (count == 0) return value;
  if (value.is_number()) {
    const unsigned bits = static_cast<uint16_t>(value.value);
    const unsigned up = bits << count;
    if (op == Op::kSar) return Operand::number(value.value >> count);
    return Operand::number(static_cast<int>(op == Op::kShr   ? bits >> count
                                            : op == Op::kShl ? up
                                                             : up | up >> 16));
  }
  if (op == Op::kSar && count == 15) return sign_of(value);
  Operand result = copy(value);
  if (op == Op::kShr && count == 15) {
    emit(Op::kRol, {result, Operand::number(1)});
    emit(Op::kAnd, {result, Operand::number(1)});
  } else {
    emit(op, {result, Operand::number(static_cast<int>(count))});
  }
  return result;
}

Operand Builder::extend_word(const Operand& value, unsigned bits, bool is_signed) {
  if (bits == 16) return value;
  if (!is_signed) return combine(Op::kAnd, value, Operand::number((1 << bits) - 1));
  if (bits == 1) return combine(Op::kSub, Operand::number(0), extend_word(value, 1, false));
  if (bits != 8 || value.is_number())
    return shift_word(Op::kSar, shift_word(Op::kShl, value, 16 - bits), 16 - bits);
  move_to(kAx, value);
  codegen::Instruction& extend = emit(Op::kCbw);
  extend.reads = extend.writes = only(kAx);
  return copy(Operand::of(kAx));
}

Operand Builder::sign_of(const Operand& value) {
  if (value.is_number()) return Operand::number(value.value < 0 ? -1 : 0);
  move_to(kAx, value);
  codegen::Instruction& extend = emit(Op::kCwd);
  extend.reads = only(kAx);
  extend.writes = only(kDx);
  return copy(Operand::of(kDx));
}

Words Builder::add_words(Op op, const Words& left, const Words& right) {
  Words result;
  bool carries = false;
  for (size_t i = 0; i < left.size(); ++i) {
    const bool trivial = right[i].is_number(0) || (op == Op::kAdd && left[i].is_number(0));
    if (!carries && (trivial || i + 1 == left.size())) {
      result.push_back(combine(op, left[i], right[i]));
      continue;
    }
    const bool swap = op == Op::kAdd && left[i].is_immediate();
    result.push_back(copy(swap ? right[i] : left[i]));
    const Op with_carry = op == Op::kAdd ? Op::kAdc : Op::kSbb;
    emit(carries ? with_carry : op, {result.back(), swap ? left[i] : right[i]});
    carries = true;
  }
  return result;
}

// IMUL takes 21 clocks, so for speed a factor with two terms is shifted and added.
Operand Builder::multiply_word(Operand left, Operand right) {
  if (left.is_number()) std::swap(left, right);
  if (!right.is_number()) return multiply_to_pair(Op::kMul, left, right)[0];
  const unsigned factor = static_cast<uint16_t>(right.value);
  if (left.is_number()) return Operand::number(static_cast<int>(factor * left.value));
  if (factor == 0) return right;
  if (right.is_number(-1)) return combine(Op::kSub, Operand::number(0), left);
  const unsigned zeros = __builtin_ctz(factor);
  const unsigned odd = factor >> zeros;
  if (odd == 1) return shift_word(Op::kShl, left, zeros);
  for (const auto& [op, power] : {std::pair(Op::kAdd, odd - 1), std::pair(Op::kSub, odd + 1)}) {
    const unsigned count = __builtin_ctz(power);
    if (out_.small || power != 1U << count || (zeros != 0 && zeros + count > 5)) continue;
    return shift_word(Op::kShl, combine(op, shift_word(Op::kShl, left, count), left), zeros);
  }
  Operand result = fresh();
  emit(Op::kImulBy, {result, in_register(left), right});
  return result;
}

Words Builder::multiply_to_pair(Op op, Operand left, Operand right) {
  if (right.is_immediate()) std::swap(left, right);
  right = in_register(right);
  move_to(kAx, left);
  codegen::Instruction& multiply = emit(op, {right});
  multiply.reads = only(kAx);
  multiply.writes = only(kAx) | only(kDx);
  return copy_all({Operand::of(kAx), Operand::of(kDx)});
}

Words Builder::multiply_words(const Words& left, const Words& right) {
  const size_t count = left.size();
  Words total(count);
  // The highest terms go first, so that few words are alive while MUL has AX and DX.
  for (size_t at = count; at-- > 0;) {
    for (size_t i = 0; i <= at; ++i) {
      const Operand& a = left[i];
      const Operand& b = right[at - i];
      if (a.is_number(0) || b.is_number(0)) continue;
      const bool one_word = at + 1 == count || a.is_number(1) || b.is_number(1);
      const Words product = one_word ? Words{multiply_word(a, b)} : multiply_to_pair(Op::kMul, a, b);
      Words term(count);
      std::copy(product.begin(), product.end(), &term[at]);
      total = add_words(Op::kAdd, total, term);
    }
  }
  return total;
}

void Builder::shift_by_one(Op op, const Words& value) {
  for (size_t i = 0; i < value.size(); ++i) {
    const Op through_carry = op == Op::kShl ? Op::kRcl : Op::kRcr;
    emit(i == 0 ? op : through_carry, {value[op == Op::kShl ? i : value.size() - 1 - i], Operand::number(1)});
  }
}

// By less than a word.
Words Builder::shift_bits(Op op, const Words& value, unsigned count) {
  if (count == 0) return value;
  if (value.size() > 1 && count <= (out_.small ? 3U : 4U)) {
    Words result = copy_all(value);
    for (unsigned step = 0; step < count; ++step) shift_by_one(op, result);
    return result;
  }
  const bool up = op == Op::kShl;
  Words result = value;
  for (size_t step = 0; step < value.size(); ++step) {
    const size_t i = up ? value.size() - 1 - step : step;
    const bool last = step + 1 == value.size();
    result[i] = shift_word(op == Op::kSar && !last ? Op::kShr : op, value[i], count);
    if (last) break;
    result[i] = combine(Op::kOr, result[i],
                        shift_word(up ? Op::kShr : Op::kShl, value[up ? i - 1 : i + 1], 16 - count));
  }
  return result;
}

Words Builder::shift_words(Op op, Words value, unsigned count) {
  const ptrdiff_t whole = count / 16;
  if (op == Op::kShl) {
    value = shift_bits(op, {value.begin(), value.end() - whole}, count % 16);
    value.insert(value.begin(), whole, Operand::number(0));
    return value;
  }
  const Operand fill = op == Op::kSar && whole != 0 ? sign_of(value.back()) : Operand::number(0);
  value = shift_bits(op, {value.begin() + whole, value.end()}, count % 16);
  value.insert(value.end(), whole, fill);
  return value;
}

Words Builder::shift_words_by(Op op, const Words& value, const Operand& count) {
  Words result = copy_all(value);
  if (value.size() == 1) {
    move_to(kCx, count);
    emit(op, {result[0], Operand::of(kCx)});
    return result;
  }
  // The mask bounds the loop when the optimiser has moved the shift ahead of the test that guards it.
  int mask = 31;
  while (mask + 1 < static_cast<int>(16 * value.size())) mask = 2 * mask + 1;
  const Operand left = copy(count);
  const int step = new_block(4);
  const int done = new_block();
  emit(Op::kAnd, {left, Operand::number(mask)});
  branch(Condition::kE, done);
  jump(step);
  block_ = step;
  shift_by_one(op, result);
  emit(Op::kSub, {left, Operand::number(1)});
  branch(Condition::kNe, step);
  jump(done);
  block_ = done;
  return result;
}

Builder::Division Builder::divide_pair(Op op, const Operand& high, const Operand& low,
                                       const Operand& divisor) {
  move_to(kAx, low);
  if (op == Op::kIdiv) {
    codegen::Instruction& extend = emit(Op::kCwd);
    extend.reads = only(kAx);
    extend.writes = only(kDx);
  } else {
    move_to(kDx, high);
  }
  codegen::Instruction& divide = emit(op, {divisor});
  divide.reads = divide.writes = only(kAx) | only(kDx);
  const Operand quotient = copy(Operand::of(kAx));
  return {{quotient}, {copy(Operand::of(kDx))}};
}

Builder::Division Builder::divide_in_memory(const Words& dividend, const Words& divisor) {
  const int count = static_cast<int>(dividend.size());
  const Operand area = Operand::in_slot(out_.new_slot({codegen::Slot::kLocal, 6U * count}));
  for (int i = 0; i < count; ++i) emit(Op::kMov, {area.plus(2 * i), dividend[i]});
  for (int i = 0; i < count; ++i) emit(Op::kMov, {area.plus(2 * (2 * count + i)), divisor[i]});
  move_to(kBx, value_of_address(area));
  move_to(kCx, Operand::number(count));
  call_routine(kDivideWide, only(kBx) | only(kCx), kScratchRegs);
  Division result;
  for (int i = 0; i < count; ++i) result.quotient.push_back(copy(area.plus(2 * i)));
  for (int i = 0; i < count; ++i) result.remainder.push_back(copy(area.plus(2 * (count + i))));
  return result;
}

Builder::Division Builder::divide_words(const Words& dividend, const Words& divisor, bool is_signed) {
  const size_t count = dividend.size();
  const bool short_divisor =
      std::all_of(divisor.begin() + 1, divisor.end(), [](const Operand& w) { return w.is_number(0); });
  if (count == 1 || (short_divisor && !is_signed)) {
    // Long division, with each remainder as the upper half of the next step.
    const Operand by = in_register(divisor[0]);
    Division result{Words(count), Words(count)};
    for (size_t i = count; i-- > 0;) {
      const Division step =
          divide_pair(is_signed ? Op::kIdiv : Op::kDiv, result.remainder[0], dividend[i], by);
      result.quotient[i] = step.quotient[0];
      result.remainder[0] = step.remainder[0];
    }
    return result;
  }
  if (count > 2) return divide_in_memory(dividend, divisor);
  move_to(kAx, dividend[0]);
  move_to(kDx, dividend[1]);
  move_to(kBx, divisor[0]);
  move_to(kCx, divisor[1]);
  call_routine(is_signed ? kDivideSigned32 : kDivideUnsigned32, kScratchRegs, kScratchRegs);
  const Words quotient = copy_all({Operand::of(kAx), Operand::of(kDx)});
  return {quotient, copy_all({Operand::of(kBx), Operand::of(kCx)})};
}

}  // namespace seg286::compiler
