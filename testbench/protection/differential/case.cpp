// SPDX-License-Identifier: MIT
// Draws cases until the oracle finds one that stays in the arena and ends soon.
#include "testbench/protection/differential/case.hpp"

#include <fmt/core.h>

#include "testbench/protection/differential/scenarios.hpp"
#include "testbench/protection/oracle/transfers.hpp"

namespace seg286::protection {
namespace {

constexpr unsigned kMaxInstructions = 10;

Result result_of(const oracle::Machine& m) {
  Result result;
  result.end = m.shut_down ? Result::End::kShutdown : Result::End::kCaught;
  if (m.shut_down) return result;
  const SegmentState& catcher = m.cpu.segments[kTr];
  result.vector = arena::vector_of(catcher.selector);
  if (m.cpu.regs[kSp] != monitor::kStackTop) result.error = m.memory.word(monitor::kBase + m.cpu.regs[kSp]);
  result.task = m.memory.word(catcher.base + tss::kLink);
  result.status_word = m.cpu.msw & ~msw::kReserved;
  for (unsigned i = 0; i < arena::kSize; ++i) result.arena.set_byte(i, m.memory.byte(arena::kBase + i));
  return result;
}

// The monitor's descriptors must survive, and code must not change under the prefetch queue.
void require_harmless(const oracle::Machine& m) {
  for (const auto& [address, value] : m.memory.written()) {
    const Address offset = address - arena::kBase;
    const bool in_tables = offset < arena::kTasks && offset % 8 != kAccessByteOffset;
    if (arena::contains(address) && (in_tables || offset >= arena::kText))
      throw oracle::OutOfScope("a stray write");
  }
}

// An emulator that counts down to a single step takes it even in the catcher, which then needs no other step.
void run_to_end(oracle::Machine& m) {
  for (unsigned count = 0; !has_ended(m) || (m.countdown > 0 && !m.shut_down); ++count) {
    if (count == kMaxInstructions) throw oracle::OutOfScope("a loop");
    if (has_ended(m)) m.countdown = 1;
    oracle::step(m);
  }
  require_harmless(m);
}

void complete(Case& item) {
  oracle::Machine m = enter_subject(item.arena);
  run_to_end(m);
  item.expected = result_of(m);
  for (unsigned i = 0; i < arena::kSize; ++i)
    item.open_bits.set_byte(i, m.memory.open_bits(arena::kBase + i));
  item.faults = m.faults;
  item.doubts = m.doubts;
}

// Gives the exception that now ends the case a handler in the arena, which may be flawed in its turn.
bool add_handler(Builder& builder, const Result& end, unsigned percent) {
  if (end.end != Result::End::kCaught || end.vector == kBreakpoint) return false;
  if (!builder.random().chance(end.vector == kDf ? percent / 4 : percent)) return false;
  const Word task = without_rpl(end.task) == arena::kSubject ? Builder::kSubjectTask : Builder::kOtherTask;
  build_handler(builder, end.vector, rpl(end.arena.word(task + tss::selector(kCs))), task);
  return true;
}

}  // namespace

oracle::Machine enter_subject(const Arena& arena, const Departures& departures) {
  CpuState start;
  start.msw = msw::kReserved | msw::kProtected | arena.word(arena::kStatusWord);
  for (const auto& [table, offset] :
       {std::pair{kGdtr, arena::kGdtRegister}, std::pair{kIdtr, arena::kIdtRegister}}) {
    start.segments[table].base = arena.descriptor(offset).base;
    start.segments[table].limit = arena.descriptor(offset).limit;
  }
  const auto initial = [&arena](Address address) {
    if (arena::contains(address)) return arena.byte(address - arena::kBase);
    if (address - monitor::kBase < monitor::kStackTop) return monitor::image()[address - monitor::kBase];
    throw oracle::OutOfScope("an address outside the arena");
  };
  // The monitor's own registers are of no interest, so they are saved where its stack has room to spare.
  constexpr Address kSpare = monitor::kBase + arena::kCaught.size() * arena::kTaskSize;
  start.segments[kTr] = {arena::kFirstCatcher, kSpare, tss::kLimit, present(kBusyTss, 0)};
  oracle::Machine m(start, initial);
  m.departures = departures;
  if (m.departs(Departure::kStatusWordAsLoaded)) m.cpu.msw &= ~msw::kReserved;
  try {
    oracle::far_transfer(m, arena::kSubject, 0, oracle::Linkage::kJump);
  } catch (const Fault&) {
    throw oracle::OutOfScope("a subject that cannot start");
  }
  return m;
}

bool has_ended(const oracle::Machine& machine) {
  return machine.shut_down || arena::is_catcher(machine.cpu.segments[kTr].selector);
}

std::optional<Result> predict(const Arena& arena, const Departures& departures) {
  try {
    oracle::Machine m = enter_subject(arena, departures);
    run_to_end(m);
    return result_of(m);
  } catch (const oracle::OutOfScope&) {
    return std::nullopt;
  }
}

Case make_case(std::uint32_t seed, std::uint32_t number, const Recipe& recipe) {
  Random random(std::uint64_t{seed} << 32U | number);
  for (;;) {
    try {
      Builder builder(random);
      Case item;
      item.number = number;
      item.scenario = build_scenario(builder, recipe.scenario);
      do {
        item.arena = builder.arena();
        complete(item);
      } while (add_handler(builder, item.expected, recipe.handler_percent));
      return item;
    } catch (const oracle::OutOfScope&) {
      continue;
    } catch (const std::length_error&) {
      continue;
    }
  }
}

std::string describe(const Case& item) {
  std::string text = fmt::format("case {}: {}, raising", item.number, item.scenario);
  for (const Fault& fault : item.faults) text += fmt::format(" {}({:04X})", fault.vector, fault.error);
  if (item.faults.empty()) text += " nothing";
  std::string group;
  for (unsigned offset = 0; offset < arena::kText; offset += 2) {
    const Word value = item.arena.word(offset);
    const bool in_table = offset >= arena::kGdt && offset < arena::kTasks;
    const unsigned entry = offset - offset % 8;
    if (in_table ? item.arena.descriptor(entry).words() == Arena::baseline().descriptor(entry).words()
                 : value == Arena::baseline().word(offset)) {
      continue;
    }
    const std::string name = describe_offset(offset);
    const std::size_t comma = name.rfind(',');
    if (name.substr(0, comma) != group) text += "\n  " + (group = name.substr(0, comma)) + ":";
    if (!in_table && comma != std::string::npos) text += name.substr(comma + 1);
    text += fmt::format(" {:04X}", value);
  }
  text += fmt::format("\n  code {:06X}:", arena::kBase + arena::kText);
  for (unsigned i = 0; i < Builder::kLanding; ++i)
    text += fmt::format(" {:02X}", item.arena.byte(arena::kText + i));
  return text + "\n";
}

}  // namespace seg286::protection
