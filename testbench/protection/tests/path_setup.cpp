// SPDX-License-Identifier: MIT
#include "testbench/protection/tests/path_setup.hpp"

#include <utility>

#include "testbench/protection/tests/loadall_image.hpp"

namespace seg286::protection {
namespace {

constexpr Byte kOperandOffset = 0x20;

}  // namespace

PathSetup::PathSetup(std::string name, const Conditions& conditions, Rig& rig, PathRun& run)
    : name_(std::move(name)), given_(conditions), rig_(rig), run_(run) {
  if (given_.odd_tables) {
    const Words table = rig_.read(kGdtBase, 0x200);
    rig_.write(++rig_.cpu.segments[kGdtr].base, table);
  }
  if (says("real")) rig_.enter_real_mode();
  if (says("inner") || says("privileged")) rig_.enter_ring(3);
  run_.places = {{"operand", kDataBase + kOperandOffset},
                 {"gdt_entry_0", kGdtBase},
                 {"new_stack", stack_base(0) + kInnerStackTop},
                 {"tss", kTaskBase},
                 {"old_tss", kTaskBase},
                 {"area_800h", kLoadallImage},
                 {"port", 0},
                 {"halt", 0}};
  described(code_selector(0));
  described(stack_selector(says("outer") ? 3 : 0), "stack_descriptor");
  aim_handlers();
}

bool PathSetup::says(const std::string& words) const {
  return ("_" + name_ + "_").find("_" + words + "_") != std::string::npos;
}

// The digit in the name, or x.
unsigned PathSetup::count() const {
  const std::size_t digit = name_.find_first_of("0123456789");
  return digit == std::string::npos ? given_.count : name_[digit] - '0';
}

Word PathSetup::described(Word selector, const std::string& place) {
  run_.places[place] = rig_.address_of(selector);
  return selector;
}

op::Operand PathSetup::operand(const Words& words) {
  if (says("reg")) {
    rig_.cpu.regs[kCx] = words[0];
    return op::reg(kCx);
  }
  run_.has_operand = true;
  rig_.write(kDataBase + kOperandOffset, words);
  return given_.three_part_address ? op::at_bx_si(kOperandOffset) : op::at(kOperandOffset);
}

Word PathSetup::task(Type type) {
  const Word selector = described(rig_.add_task(0, type), "tss_descriptor");
  const Word extra = rig_.add({kDataBase, 0xFFFF, present(kData, 0)});
  rig_.bench.write_word(kOtherTaskBase + tss::selector(kEs), described(extra, "es_descriptor"));
  for (const Segment segment : {kEs, kDs, kLdtr}) {
    if (says("null")) rig_.bench.write_word(kOtherTaskBase + tss::selector(segment), 0);
  }
  described(kDataSelector, "ds_descriptor");
  described(kLdtSelector, "ldt_descriptor");
  described(kTaskSelector, "old_tss_descriptor");
  run_.places["tss"] = kOtherTaskBase;
  run_.places["new_stack"] = stack_base(0) + rig_.bench.read_word(kOtherTaskBase + tss::reg(kSp));
  return selector;
}

void PathSetup::aim_handlers() {
  const Word code = described(code_selector(says("privileged") ? 3 : 0), "handler");
  const Descriptor gate =
      says("task_gate") && !says("far")
          ? Descriptor::gate(present(kTaskGate, 3), task())
          : Descriptor::gate(present(says("trap") ? kTrapGate : kInterruptGate, 3), code, kTarget);
  for (unsigned vector = 0; vector <= kIntrVector; ++vector) {
    if (says("real")) {
      rig_.bench.write_word(kIdtBase + 4 * vector, kTarget);
    } else {
      rig_.set_gate(vector, gate);
    }
  }
}

Code PathSetup::far_transfer() {
  Word selector = says("real") ? rig_.selector(kCs) : code_selector(0);
  if (says("tss")) {
    selector = task();
  } else if (says("task_gate")) {
    selector = described(rig_.add(Descriptor::gate(present(kTaskGate, 3), task())), "gate");
  } else if (says("gate") || says("inner")) {
    selector =
        described(rig_.add(Descriptor::gate(present(kCallGate, 3), selector, kTarget, count())), "gate");
  }
  if (says("direct")) return says("jmp") ? op::jmp_far(selector, kTarget) : op::call_far(selector, kTarget);
  const op::Operand pointer = operand({kTarget, selector});
  return says("jmp") ? op::jmp_far(pointer) : op::call_far(pointer);
}

Code PathSetup::far_return() {
  if (says("task")) {
    rig_.cpu.flags |= flag::kNested;
    rig_.bench.write_word(kTaskBase + tss::kLink, task(kBusyTss));
  }
  if (says("ds")) rig_.set_segment(kDs, stack_selector(0));
  if (says("es")) rig_.set_segment(kEs, stack_selector(0));
  rig_.push({kStackTop, stack_selector(3)});
  if (says("iret")) rig_.push({flag::kAlwaysSet});
  rig_.push({kTarget, says("outer") ? described(code_selector(3)) : rig_.selector(kCs)});
  return says("iret") ? op::iret() : op::ret_far();
}

Code PathSetup::loadall() {
  CpuState next = rig_.cpu;
  next.ip = kTarget;
  write_loadall_image(rig_, next);
  return op::loadall();
}

PathSetup::Variants PathSetup::segment_loads() {
  Variants loads;
  for (const Segment segment : {kDs, kEs, kSs}) {
    if (segment == kSs && (says("null") || says("lds"))) continue;
    for (const Word entry : {stack_selector(0), kLocal}) {
      loads.emplace_back([this, segment, entry] {
        rig_.set_descriptor(kLocal, {kDataBase, 0xFFFF, present(kData, 0)});
        const Word selector = says("null") ? 0 : described(entry);
        rig_.push({selector});
        if (says("lds")) return op::load_pointer(segment, kAx, operand({0, selector}));
        return says("pop") ? op::pop_segment(segment) : op::load_segment(segment, operand({selector}));
      });
    }
  }
  return loads;
}

PathSetup::Variants PathSetup::selector_tests() {
  const auto tested = [this] {
    const Word refused = code_selector(0) | 3U;
    return operand({described(says("null") ? 0 : says("refused") ? refused : kDataSelector)});
  };
  return {[=] { return op::lar(kAx, tested()); }, [=] { return op::lsl(kAx, tested()); },
          [=] { return op::verr(tested()); }, [=] { return op::verw(tested()); }};
}

PathSetup::Variants PathSetup::faults() {
  const auto load = [this](Segment segment, Byte access, Word rpl = 0) {
    return [=] {
      const Word selector = rig_.add({0, 0xFF, access}) | rpl;
      rig_.cpu.regs[kCx] = says("null") ? 0 : described(selector);
      return op::load_segment(segment, op::reg(kCx));
    };
  };
  const auto beyond = [this](Segment segment, const Code& code) {
    return [=] {
      rig_.cpu.segments[segment].limit = kStackTop;
      return code;
    };
  };
  const auto plain = [](const Code& code) { return [code] { return code; }; };
  if (says("refused_load")) {
    return {load(kDs, present(kExecuteOnly, 3)), load(kEs, present(kData, 0), 3),
            load(kSs, present(kReadOnly, rig_.cpu.cpl))};
  }
  if (says("absent_load")) return {load(says("np") ? kDs : kSs, kData)};
  if (says("null_ss")) return {load(kSs, present(kData, 0))};
  if (says("push")) {
    return {[this] {
      rig_.cpu.segments[kSs].limit = kStackTop - 2;
      return op::push(kAx);
    }};
  }
  if (says("ss_limit")) return {beyond(kSs, op::in_segment(kSs) + op::load(kAx, op::at(kStackTop)))};
  if (says("gp_limit")) {
    return {beyond(kDs, op::load(kAx, op::at(kStackTop))), beyond(kDs, op::store(op::at(kStackTop), kAx))};
  }
  if (says("lgdt")) return {plain(op::lgdt(op::at(0)))};
  if (says("lidt")) return {plain(op::lidt(op::at(0)))};
  return {plain(op::clts()),          plain(op::lmsw(op::reg(kAx))), plain(op::lmsw(op::at(0))),
          plain(op::lldt(op::at(0))), plain(op::ltr(op::reg(kAx))),  plain(op::hlt()),
          plain(op::loadall())};
}

// The paths that are told by their first words.
PathSetup::Variants PathSetup::fixed_forms() {
  using Instruction = std::function<Code(const op::Operand&)>;
  const auto plain = [](const Code& code) { return [code] { return code; }; };
  const auto on = [this](const Words& words, const Instruction& instruction) {
    return [=] { return instruction(operand(words)); };
  };
  const auto escape = [&](Byte opcode, unsigned field) {
    return on({0}, [=](const op::Operand& where) { return Code{opcode} + where.with(field); });
  };
  const auto unavailable = [this](const Code& code) {
    return [=] {
      rig_.cpu.msw |= msw::kTaskSwitched | msw::kMonitor;
      return code;
    };
  };
  const Words table = {0x3FF, 0, 1};
  const std::vector<std::pair<const char*, Variants>> forms = {
      {"mov_from_sreg", {on({0}, [](const op::Operand& to) { return op::store_segment(to, kDs); })}},
      {"arpl", {[this] {
         rig_.cpu.regs[kDx] = says("unchanged") ? 0 : 3;
         return op::arpl(operand({0x10}), kDx);
       }}},
      {"bound", {on({0, 1}, [](const op::Operand& limits) { return op::bound(kAx, limits); })}},
      {"lgdt", {on(table, op::lgdt)}},
      {"lidt", {on(table, op::lidt)}},
      {"sgdt", {on(table, op::sgdt)}},
      {"sidt", {on(table, op::sidt)}},
      {"lldt", {[this] { return op::lldt(operand({described(says("null") ? 0 : kLdtSelector)})); }}},
      {"ltr", {[this] { return op::ltr(operand({described(task())})); }}},
      {"lmsw", {on({0}, op::lmsw)}},
      {"sldt", {on({0}, op::sldt), on({0}, op::str), on({0}, op::smsw)}},
      {"loadall", {[this] { return loadall(); }}},
      {"storeall", {plain(op::storeall())}},
      {"enter", {plain(op::enter(4, count()))}},
      {"esc_control", {plain({0xDB, 0xE2}), plain({0xDB, 0xE3})}},
      {"esc_fnstsw_ax", {plain({0xDF, 0xE0})}},
      {"esc_fnstsw", {escape(0xDD, 7), escape(0xD9, 7)}},
      {"esc_load_store",
       {escape(0xD9, 4), escape(0xD9, 5), escape(0xD9, 6), escape(0xDD, 4), escape(0xDD, 6)}},
      {"esc", {escape(0xD8, 0), escape(0xD9, 0), escape(0xDD, 3)}},
      {"no_coprocessor", {unavailable(op::escape(op::reg(0))), unavailable(op::wait())}},
      {"undefined_opcode", {plain(op::undefined())}},
      {"int_n", {plain(op::interrupt(kIntrVector))}},
      {"int_3", {plain(op::int3())}},
      {"into", {plain(op::into())}},
      {"push_sreg", {plain(op::push_segment(kDs))}},
      {"clts", {plain(op::clts())}},
      {"cli", {plain(op::cli())}},
      {"sti", {plain(op::sti())}},
      {"hlt", {plain(op::hlt())}},
      {"popf", {plain(op::popf())}},
      {"pushf", {plain(op::pushf())}},
      {"intr", {plain({})}},
      {"nmi", {plain({})}},
      {"single_step", {plain({})}},
  };
  for (const auto& [words, found] : forms) {
    if (says(words)) return found;
  }
  throw std::out_of_range("no path is called " + name_);
}

PathSetup::Variants PathSetup::variants() {
  if (says("gp") || says("np") || says("ss")) return faults();
  if (says("jmp_far") || says("call_far")) return {[this] { return far_transfer(); }};
  if (says("ret_far") || says("iret")) return {[this] { return far_return(); }};
  if (says("mov_sreg") || says("mov_null") || says("pop") || says("lds")) return segment_loads();
  return says("lar") ? selector_tests() : fixed_forms();
}

std::optional<Code> PathSetup::variant(unsigned index) {
  const Variants all = variants();
  return index < all.size() ? std::optional(all[index]()) : std::nullopt;
}

}  // namespace seg286::protection
