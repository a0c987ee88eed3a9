// SPDX-License-Identifier: MIT
// Comparisons, selects and switches. A truth value that only steers branches is deferred: it is never held in
// a register, and each branch makes the comparison itself.
#include <llvm/IR/PatternMatch.h>

#include "toolchain/select/selector.hpp"

namespace seg286::compiler {
namespace {

namespace pattern = llvm::PatternMatch;

constexpr size_t kFewestTableCases = 5;
constexpr size_t kMostLinearCases = 3;

Condition condition_for(llvm::CmpInst::Predicate predicate) {
  // In LLVM's order: eq, ne, ugt, uge, ult, ule, sgt, sge, slt, sle.
  constexpr std::array kConditions{Condition::kE, Condition::kNe, Condition::kA, Condition::kAe,
                                   Condition::kB, Condition::kBe, Condition::kG, Condition::kGe,
                                   Condition::kL, Condition::kLe};
  return kConditions[predicate - llvm::CmpInst::ICMP_EQ];
}

bool is_logic(const llvm::Value* value) {
  return value->getType()->isIntegerTy(1) && (pattern::match(value, pattern::m_LogicalOp()) ||
                                              pattern::match(value, pattern::m_Not(pattern::m_Value())));
}

bool steers_a_branch(const llvm::Use& use) {
  const llvm::User* user = use.getUser();
  return llvm::isa<llvm::BranchInst>(user) || is_logic(user) ||
         (llvm::isa<llvm::SelectInst>(user) && use.getOperandNo() == 0);
}

bool all_equal(llvm::ArrayRef<Operand> words, int number) {
  return llvm::all_of(words, [&](const Operand& word) { return word.is_number(number); });
}

// Whether the lower words of the right side make no difference: nothing is below zeros or above ones.
bool cannot_decide(llvm::CmpInst::Predicate predicate, llvm::ArrayRef<Operand> lower) {
  const bool below = llvm::ICmpInst::isLT(predicate) || llvm::ICmpInst::isGE(predicate);
  return llvm::ICmpInst::isRelational(predicate) && all_equal(lower, below ? 0 : -1);
}

// Far pointers into one segment have the same upper word. Gives the predicate for what is left.
llvm::CmpInst::Predicate drop_equal_words(llvm::CmpInst::Predicate predicate, Words& left, Words& right) {
  while (left.size() > 1 && left.back() == right.back()) {
    left.pop_back();
    right.pop_back();
    if (llvm::ICmpInst::isSigned(predicate)) predicate = llvm::ICmpInst::getUnsignedPredicate(predicate);
  }
  return predicate;
}

}  // namespace

bool Selector::is_deferred(const llvm::Instruction& condition) const {
  const bool compares = llvm::isa<llvm::ICmpInst>(condition);
  if ((!compares && !is_logic(&condition)) || !llvm::all_of(condition.uses(), steers_a_branch)) return false;
  if (compares && bits_of(condition.getOperand(0)) <= 16) return true;
  return !condition.isUsedOutsideOfBlock(condition.getParent()) && (compares || condition.hasOneUse());
}

void Selector::branch_on(llvm::Value* condition, int yes, int no) {
  auto* instruction = llvm::dyn_cast<llvm::Instruction>(condition);
  if (instruction != nullptr && is_deferred(*instruction)) return branch_on_parts(*instruction, yes, no);
  const Lowered value = lowered(condition);
  if (value.words[0].is_number()) return jump((value.words[0].value & 1) != 0 ? yes : no);
  emit(value.clean ? Op::kCmp : Op::kTest,
       {in_register(value.words[0]), Operand::number(value.clean ? 0 : 1)})
      .byte = !value.clean;
  branch(Condition::kNe, yes);
  jump(no);
}

void Selector::branch_on_parts(llvm::Instruction& condition, int yes, int no) {
  if (auto* test = llvm::dyn_cast<llvm::ICmpInst>(&condition)) return branch_on_comparison(*test, yes, no);
  llvm::Value* first = nullptr;
  llvm::Value* second = nullptr;
  if (pattern::match(&condition, pattern::m_Not(pattern::m_Value(first)))) return branch_on(first, no, yes);
  const int undecided = new_block(0.75);
  if (pattern::match(&condition, pattern::m_LogicalAnd(pattern::m_Value(first), pattern::m_Value(second)))) {
    branch_on(first, undecided, no);
  } else {
    pattern::match(&condition, pattern::m_LogicalOr(pattern::m_Value(first), pattern::m_Value(second)));
    branch_on(first, yes, undecided);
  }
  block_ = undecided;
  branch_on(second, yes, no);
}

// Sets the zero flag with TEST, if the value is an AND that matters in one word only.
bool Selector::test_bits(llvm::Value* value) {
  llvm::Value* subject = nullptr;
  llvm::Value* mask = nullptr;
  const unsigned width = bits_of(value);
  if (width != 8 && width % 16 != 0) return false;
  if (!pattern::match(value,
                      pattern::m_OneUse(pattern::m_And(pattern::m_Value(subject), pattern::m_Value(mask)))))
    return false;
  const Words masks = words(mask);
  const auto matters = [](const Operand& each) { return !each.is_number(0); };
  if (llvm::count_if(masks, matters) != 1) return false;
  const size_t at = llvm::find_if(masks, matters) - masks.begin();
  emit(Op::kTest, {in_register(words(subject)[at]), masks[at]}).byte = width == 8;
  return true;
}

void Selector::branch_on_comparison(llvm::ICmpInst& test, int yes, int no) {
  llvm::Value* left = test.getOperand(0);
  llvm::Value* right = test.getOperand(1);
  const unsigned width = bits_of(left);
  if (test.isEquality() && pattern::match(right, pattern::m_Zero()) && test_bits(left)) {
    branch(condition_for(test.getPredicate()), yes);
    return jump(no);
  }
  const bool byte = width == 8;
  Words first = byte ? words(left) : extended(left, test.isSigned());
  branch_on_words(test.getPredicate(), first, byte ? words(right) : extended(right, test.isSigned()), yes, no,
                  byte);
}

void Selector::branch_on_words(Predicate predicate, Words left, Words right, int yes, int no, bool byte) {
  using Compare = llvm::ICmpInst;
  predicate = drop_equal_words(predicate, left, right);
  if (Compare::isEquality(predicate) && left.size() > 1 && all_equal(right, 0)) {
    for (size_t i = 1; i < left.size(); ++i) left[0] = combine(Op::kOr, left[0], left[i]);
    left.resize(1);
  }
  // From the highest word down; each but the last decides, or finds them equal.
  for (size_t i = left.size(); i-- > 0;) {
    const bool swap = left[i].is_immediate();
    const auto condition = [&](Predicate p) {
      return condition_for(swap ? Compare::getSwappedPredicate(p) : p);
    };
    emit(Op::kCmp, {in_register(swap ? right[i] : left[i]), swap ? left[i] : right[i]}).byte = byte;
    if (i == 0 || cannot_decide(predicate, llvm::ArrayRef(right).take_front(i))) {
      branch(condition(predicate), yes);
      return jump(no);
    }
    int differing = predicate == Compare::ICMP_NE ? yes : no;
    if (Compare::isRelational(predicate)) {
      // A word that differs from zero is above it.
      differing = Compare::isGT(predicate) || Compare::isGE(predicate) ? yes : no;
      if (Compare::isSigned(predicate) || !right[i].is_number(0)) {
        branch(condition(Compare::getStrictPredicate(predicate)), yes);
        differing = no;
      }
      predicate = Compare::getUnsignedPredicate(predicate);
    }
    branch(Condition::kNe, differing);
    const int equal = new_block(0.75);
    jump(equal);
    block_ = equal;
  }
}

// Unsigned order, and equality with zero, leave the answer in the carry flag and need no jump.
bool Selector::select_from_carry(llvm::ICmpInst& test) {
  using Compare = llvm::ICmpInst;
  const unsigned width = bits_of(test.getOperand(0));
  if ((width != 8 && width != 16) || test.isSigned()) return false;
  Operand left = word(test.getOperand(0));
  Operand right = word(test.getOperand(1));
  Predicate predicate = test.getPredicate();
  if (test.isEquality()) {
    left = combine(Op::kXor, left, right);
    right = Operand::number(1);
    predicate = predicate == Compare::ICMP_EQ ? Compare::ICMP_ULT : Compare::ICMP_UGE;
  } else if (predicate == Compare::ICMP_UGT || predicate == Compare::ICMP_ULE) {
    std::swap(left, right);
    predicate = Compare::getSwappedPredicate(predicate);
  }
  const Operand result = fresh();
  emit(Op::kCmp, {in_register(left), right}).byte = width == 8;
  emit(Op::kUndefined, {result});
  emit(Op::kSbb, {result, result});
  const bool inverted = predicate == Compare::ICMP_UGE;
  define(test,
         {inverted ? combine(Op::kAdd, result, Operand::number(1))
                   : combine(Op::kSub, Operand::number(0), result)},
         true);
  return true;
}

void Selector::select_condition(llvm::Instruction& condition) {
  auto* test = llvm::dyn_cast<llvm::ICmpInst>(&condition);
  if (test != nullptr && select_from_carry(*test)) return;
  const Operand result = copy(Operand::number(0));
  const int yes = new_block(0.5);
  const int done = new_block();
  branch_on_parts(condition, yes, done);
  block_ = yes;
  emit(Op::kMov, {result, Operand::number(1)});
  jump(done);
  block_ = done;
  define(condition, {result}, true);
}

void Selector::select_choice(llvm::SelectInst& choice) {
  if (is_logic(&choice)) return select_condition(choice);
  Words result(word_count(choice.getType()));
  for (Operand& each : result) each = fresh();
  bool clean = true;
  const auto assign = [&](llvm::Value* arm) {
    const Lowered value = lowered(arm);
    clean = clean && value.clean;
    for (size_t i = 0; i < result.size(); ++i) emit(Op::kMov, {result[i], value.words[i]});
  };
  // An arm whose value can stay in its register is empty. If neither is such, one goes ahead of the test.
  const auto may_stay = [](const llvm::Value* arm) { return !llvm::isa<llvm::Constant>(arm); };
  const bool early = !may_stay(choice.getTrueValue()) && !may_stay(choice.getFalseValue());
  if (early) assign(choice.getFalseValue());
  const std::array arms{new_block(0.5), new_block(0.5)};
  const int done = new_block();
  branch_on(choice.getCondition(), arms[0], arms[1]);
  for (const unsigned arm : {0, 1}) {
    block_ = arms[arm];
    if (arm == 0 || !early) assign(choice.getOperand(1 + arm));
    jump(done);
  }
  block_ = done;
  define(choice, result, clean);
}

void Selector::select_switch(llvm::SwitchInst& choice) {
  const bool byte = bits_of(choice.getCondition()) == 8;
  const Words value = byte ? words(choice.getCondition()) : extended(choice.getCondition(), false);
  std::vector<Case> cases;
  for (const auto& each : choice.cases()) {
    cases.push_back(
        {each.getCaseValue()->getValue().zext(16 * value.size()), edge_to(each.getCaseSuccessor())});
  }
  llvm::sort(cases, [](const Case& a, const Case& b) { return a.value.ult(b.value); });
  search_cases(value, byte, cases, edge_to(choice.getDefaultDest()));
}

void Selector::search_cases(const Words& value, bool byte, llvm::ArrayRef<Case> cases, int otherwise) {
  const auto number = [&](const Case& each) {
    return words(llvm::ConstantInt::get(function_.getContext(), each.value));
  };
  // A table entry takes two bytes and a comparison with its jump five or six.
  if (cases.size() >= kFewestTableCases && cases.back().value.isIntN(16) &&
      (cases.back().value - cases.front().value).ult((out_.small ? 3 : 6) * cases.size() - 7)) {
    if (value.size() > 1) {
      const int low = new_block();
      branch_on_words(Predicate::ICMP_EQ, {value.begin() + 1, value.end()}, Words(value.size() - 1), low,
                      otherwise);
      block_ = low;
    }
    return jump_through_table(extend_word(value[0], byte ? 8 : 16, false), cases, otherwise);
  }
  if (cases.size() > (out_.small ? 4 : 1) * kMostLinearCases) {
    const size_t half = cases.size() / 2;
    const int lower = new_block(0.5);
    const int upper = new_block(0.5);
    branch_on_words(Predicate::ICMP_ULT, value, number(cases[half]), lower, upper, byte);
    block_ = lower;
    search_cases(value, byte, cases.take_front(half), otherwise);
    block_ = upper;
    return search_cases(value, byte, cases.drop_front(half), otherwise);
  }
  for (const Case& each : cases) {
    const int next = new_block(0.9);
    branch_on_words(Predicate::ICMP_EQ, value, number(each), each.target, next, byte);
    block_ = next;
  }
  jump(otherwise);
}

void Selector::jump_through_table(const Operand& value, llvm::ArrayRef<Case> cases, int otherwise) {
  const int lowest = static_cast<int>(cases.front().value.getZExtValue());
  const int first = lowest <= 1 ? 0 : lowest;
  std::vector<int> targets(cases.back().value.getZExtValue() - first + 1, otherwise);
  for (const Case& each : cases) targets[each.value.getZExtValue() - first] = each.target;
  const Operand index = combine(Op::kSub, value, Operand::number(first));
  const int inside = new_block();
  branch_on_words(Predicate::ICMP_ULT, {index}, {Operand::number(static_cast<int>(targets.size()))}, inside,
                  otherwise);
  block_ = inside;
  emit(Op::kJumpTable, {in_register(shift_word(Op::kShl, index, 1))}).targets = std::move(targets);
}

}  // namespace seg286::compiler
