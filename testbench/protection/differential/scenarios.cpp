// SPDX-License-Identifier: MIT
// Each scenario gets the subject's privilege level, starts the subject and gives it a program.
#include "testbench/protection/differential/scenarios.hpp"

#include <utility>

namespace seg286::protection {
namespace {

using Pointer = Builder::Pointer;
using Table = Builder::Table;

constexpr Byte kFreeVector = 14;
constexpr Byte kUnusedPort = 0xED;

// Shows, in registers, what a transfer has left in the hidden ones.
Code probe() { return op::sldt(op::reg(kSi)) + op::str(op::reg(kDi)) + op::push_segment(kCs); }

Code reference(Random& random, unsigned segment, Word offset) {
  const op::Operand place = op::at(offset);
  return op::in_segment(segment) +
         random.one_of({op::load(kAx, place), op::load_byte(kAx, place), op::store(place, kAx),
                        op::store_byte(place, kAx), op::invert(place)});
}

// Enters a descriptor that `level` may name.
Word place_visible(Builder& b, unsigned level, Descriptor descriptor, Table table = Table::kAny) {
  const unsigned dpl = b.random().between(level, 3);
  descriptor.access = present(descriptor.rights().type(), dpl);
  return b.place(descriptor, b.random().between(0, dpl), table);
}

Word place_other_task(Builder& b, Type type) {
  const Descriptor task = b.other_task(type, b.random().between(0, 3));
  return b.place(task, b.random().between(0, 3), Table::kGlobal);
}

void segment_load(Builder& b, unsigned level) {
  Random& random = b.random();
  const Segment segment = random.one_of({kDs, kEs, kSs});
  const Pointer target = segment == kSs ? b.stack(level, 2, {random.word()}) : b.data_segment(level);
  const unsigned form = random.between(0, segment == kSs ? 1 : 2);
  b.start(level, 0, form == 0 ? std::vector<Word>{target.selector} : std::vector<Word>{});
  const Code load =
      form == 0   ? op::pop_segment(segment)
      : form == 1 ? op::load_segment(segment, b.operand(target.selector))
                  : op::load_pointer(segment, kBx, b.operand_in_memory({random.word(), target.selector}));
  b.set_program(load + reference(random, segment, target.offset));
}

void transfer(Builder& b, bool call, Pointer target, const Code& way_back) {
  if (b.random().chance(30)) {
    const op::Operand pointer = b.operand_in_memory({target.offset, target.selector});
    b.set_program(call ? op::call_far(pointer) : op::jmp_far(pointer));
  } else {
    b.set_program(call ? op::call_far(target.selector, target.offset)
                       : op::jmp_far(target.selector, target.offset));
  }
  b.set_target_program(b.random().one_of({op::int3(), probe(), call ? way_back : op::int3()}));
}

void direct_transfer(Builder& b, unsigned level) {
  b.start(level, 4);
  const Pointer target = b.code_segment(level, b.random().between(0, level));
  transfer(b, b.random().chance(50), target, op::ret_far());
}

void call_gate(Builder& b, unsigned level) {
  Random& random = b.random();
  const bool call = random.chance(80);
  const unsigned words = random.one_of({0U, 0U, 1U, 2U, 3U, random.between(0, 31)});
  std::vector<Word> parameters(words);
  for (Word& parameter : parameters) parameter = random.word();
  b.start(level, 4, parameters);
  const Pointer target = call || b.flaw()
                             ? b.gate_target(level, 4 + 2 * words, Builder::kTarget, Builder::kSubjectTask)
                             : b.code_segment(level, random.between(0, 3));
  const unsigned count = words | (random.chance(20) ? random.between(1, 7) << 5U : 0);
  const Word gate =
      place_visible(b, level, Descriptor::gate(kCallGate, target.selector, target.offset, count));
  transfer(b, call, {gate, random.word()}, op::ret_far(2 * words));
}

void task_transfer(Builder& b, unsigned level) {
  b.start(level);
  const Word selector = b.random().chance(50)
                            ? place_visible(b, level, b.other_task(kTss, 0), Table::kGlobal)
                            : place_visible(b, level, Descriptor::gate(kTaskGate, place_other_task(b, kTss)));
  const bool call = b.random().chance(50);
  transfer(b, call, {selector, b.random().word()}, op::iret());
}

void far_return(Builder& b, unsigned level) {
  Random& random = b.random();
  const bool iret = random.chance(50);
  const unsigned outer = random.chance(60) ? random.between(level, 3) : level;
  const Pointer code = b.code_segment(outer, outer);
  const unsigned words = iret ? 1 : random.between(0, 3);
  std::vector<Word> frame = {code.offset, code.selector};
  for (unsigned i = 0; i < words; ++i) frame.push_back(b.random_flags());
  if (outer > level) {
    const Pointer stack = b.stack(outer, 2, std::vector<Word>(words));
    frame.insert(frame.end(), {stack.offset, stack.selector});
  }
  b.start(level, 0, frame);
  b.set_program(iret ? op::iret() : words > 0 ? op::ret_far(2 * words) : op::ret_far());
  if (random.chance(30)) b.set_target_program(probe());
}

void task_return(Builder& b, unsigned level) {
  b.start(level, 0, {static_cast<Word>(b.random_flags() | flag::kNested)});
  b.arena().set_word(Builder::kSubjectTask + tss::kLink, place_other_task(b, b.flaw() ? kTss : kBusyTss));
  b.set_program(op::popf() + op::iret());
  if (b.random().chance(30)) b.set_target_program(probe());
}

void build_gate(Builder& b, Byte vector, unsigned level, unsigned dpl, Word entry, Word task) {
  const Type type = b.random().one_of({kInterruptGate, kTrapGate, kInterruptGate, kTrapGate, kTaskGate});
  if (type == kTaskGate && task == Builder::kSubjectTask &&
      b.arena().word(Builder::kOtherTask + tss::kIp) == 0) {
    b.place_gate(vector, Descriptor::gate(present(type, dpl), place_other_task(b, kTss)));
    return;
  }
  const Pointer handler = b.gate_target(level, has_error_code(vector) ? 8 : 6, entry, task);
  b.place_gate(vector, Descriptor::gate(present(type, dpl), handler.selector, handler.offset));
}

void software_interrupt(Builder& b, unsigned level) {
  Random& random = b.random();
  const Byte vector = random.one_of<Byte>({kFreeVector, kFreeVector, kOverflowTrap, kDivideError, 9});
  b.start(level, 6);
  build_gate(b, vector, level, random.between(level, 3), Builder::kTarget, Builder::kSubjectTask);
  const Byte named = b.flaw() ? random.one_of<Byte>({kFreeVector + 1, 0xFF, kGp, kDf}) : vector;
  b.set_program(named == kOverflowTrap ? op::into() : op::interrupt(named));
  b.set_target_program(random.one_of({op::int3(), probe(), op::iret()}));
}

void selector_test(Builder& b, unsigned level) {
  Random& random = b.random();
  b.start(level);
  const Descriptor descriptor = {random.word(), random.word(), static_cast<Byte>(random.word())};
  const op::Operand selector = b.operand(b.place(descriptor, random.between(0, 3)));
  b.set_program(random.one_of(
      {op::lar(kAx, selector), op::lsl(kAx, selector), op::verr(selector), op::verw(selector)}));
}

void adjust_rpl(Builder& b, unsigned level) {
  b.start(level);
  b.set_register(kDx,
                 b.random().one_of<Word>({b.random().word(), static_cast<Word>(b.random().between(0, 3))}));
  b.set_program(op::arpl(b.operand(b.random().word()), kDx));
}

void load_system_segment(Builder& b, unsigned level) {
  b.start(b.flaw() ? level : 0);
  if (b.random().chance(40)) {
    b.set_program(op::ltr(b.operand(place_other_task(b, kTss))) + probe());
    return;
  }
  const op::Operand table = b.operand(b.other_ldt());
  const Pointer data = b.data_segment(0);
  b.set_register(kDx, data.selector);
  b.set_program(op::lldt(table) + op::sldt(op::reg(kSi)) + op::load_segment(kEs, op::reg(kDx)) +
                reference(b.random(), kEs, data.offset));
}

void table_register(Builder& b, unsigned level) {
  Random& random = b.random();
  b.start(random.chance(30) ? level : 0);
  const bool global = random.chance(50);
  const Address base = arena::kBase + (global ? arena::kGdt : arena::kIdt);
  const Word limit = random.between(global ? arena::kGdtSize : arena::kIdtSize, 0xFFFF);
  const auto words = Descriptor{base, limit, static_cast<Byte>(random.word())}.words();
  // With CX, later processors see other instructions.
  const op::Operand table = b.flaw() ? op::reg(kBx) : b.operand_in_memory({words[0], words[1], words[2]});
  const Code load = global ? op::lgdt(table) : op::lidt(table);
  const Code store = global ? op::sgdt(table) : op::sidt(table);
  b.set_program(random.one_of({load, store, load + store}));
}

void status_word(Builder& b, unsigned level) {
  Random& random = b.random();
  b.start(random.chance(30) ? level : 0);
  b.arena().set_word(arena::kStatusWord, random.between(0, 15));
  const op::Operand value = b.operand(random.word());
  const Code first = random.one_of({op::lmsw(value), op::clts(), op::nop()});
  b.set_program(first + random.one_of({op::smsw(value), op::wait(), op::wait(), op::escape(op::reg(0))}));
}

void trusted_instruction(Builder& b, unsigned level) {
  b.start(level, 2, {b.random_flags()});
  const Code locked = op::lock() + op::invert(b.operand_in_memory({b.random().word()}));
  b.set_program(b.random().one_of({op::cli(), op::sti(), op::in(kUnusedPort), op::out(kUnusedPort), op::hlt(),
                                   locked, op::popf(), op::popf()}));
}

void stack_operation(Builder& b, unsigned level) {
  Random& random = b.random();
  if (random.chance(20)) {
    std::vector<Word> words(8);
    for (Word& word : words) word = random.word();
    b.start(level, 0, words);
    b.set_program(op::popa());
    return;
  }
  const Word locals = random.between(0, 12);
  const Byte depth = random.between(0, 3);
  const std::pair<Code, unsigned> pushes =
      random.one_of<std::pair<Code, unsigned>>({{op::push(kSp), 2},
                                                {op::pushf(), 2},
                                                {op::pusha(), 16},
                                                {op::enter(locals, depth), 2 + 2 * depth + locals},
                                                {op::pop(kBx), 0}});
  b.start(level, pushes.second, pushes.second == 0 ? std::vector<Word>{random.word()} : std::vector<Word>{});
  b.set_register(kBp, b.arena().word(Builder::kSubjectTask + tss::reg(kSp)) + random.between(0, 2));
  b.set_program(pushes.first);
}

void within_code_segment(Builder& b, unsigned level) {
  Random& random = b.random();
  b.start(level, 2);
  const Word start = b.arena().word(Builder::kSubjectTask + tss::kIp);
  const Word target = start + arena::kTextSize - random.between(0, 2);
  const op::Operand operand = b.operand(target);
  b.set_register(kDx, target);
  b.set_program(random.one_of({op::jmp_near(operand), op::call_near(operand), op::push(kDx) + op::ret_near(),
                               reference(random, kCs, target)}));
}

void simple_exception(Builder& b, unsigned level) {
  Random& random = b.random();
  b.start(level, 6);
  const op::Operand limits = b.operand_in_memory({random.word(), random.word()});
  b.set_program(random.one_of({op::undefined(), op::bound(kAx, limits), op::escape(limits),
                               op::load_segment(kCs, op::reg(kAx)), op::jmp_far(op::reg(kAx))}));
}

struct Scenario {
  std::string_view name;
  void (*build)(Builder&, unsigned level);
  unsigned percent;
};

constexpr std::array<Scenario, kScenarioCount> kScenarios = {{
    {"segment load", segment_load, 12},
    {"direct transfer", direct_transfer, 8},
    {"call gate", call_gate, 14},
    {"task transfer", task_transfer, 12},
    {"far return", far_return, 14},
    {"task return", task_return, 5},
    {"software interrupt", software_interrupt, 12},
    {"selector test", selector_test, 5},
    {"ARPL", adjust_rpl, 1},
    {"LLDT or LTR", load_system_segment, 4},
    {"table register", table_register, 1},
    {"status word", status_word, 2},
    {"trusted instruction", trusted_instruction, 3},
    {"stack operation", stack_operation, 2},
    {"within the code segment", within_code_segment, 2},
    {"simple exception", simple_exception, 3},
}};

}  // namespace

std::string_view build_scenario(Builder& builder, std::optional<unsigned> wanted) {
  unsigned draw = builder.random().between(0, 99);
  const Scenario* scenario = kScenarios.begin();
  for (; draw >= scenario->percent; ++scenario) draw -= scenario->percent;
  if (wanted) scenario = &kScenarios.at(*wanted);
  scenario->build(builder, builder.random().between(0, 3));
  builder.trim_tables();
  return scenario->name;
}

void build_handler(Builder& builder, Byte vector, unsigned level, Word task) {
  build_gate(builder, vector, level, builder.random().between(0, 3), Builder::kLanding + vector % 12, task);
}

}  // namespace seg286::protection
