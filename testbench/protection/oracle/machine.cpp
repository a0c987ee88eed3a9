// SPDX-License-Identifier: MIT
// What follows an instruction: exceptions, double faults and shutdown (section 9.6.2), single steps (9.7.1).
#include "testbench/protection/oracle/machine.hpp"

#include "testbench/protection/oracle/instructions.hpp"
#include "testbench/protection/oracle/transfers.hpp"

namespace seg286::protection::oracle {
namespace {

template <class Operation>
std::optional<Fault> attempt(Machine& m, Operation operation) {
  m.restart_ip = m.cpu.ip;
  try {
    operation();
    return std::nullopt;
  } catch (const Fault& fault) {
    m.cpu.ip = m.restart_ip;
    return fault;
  }
}

// The chip sets EXT for a fault in delivering anything but INT n, INT 3 and INTO.
void deliver(Machine& m, Fault fault) {
  m.trap_due = false;
  m.external = kExternal;
  m.note(Doubt::kExceptionClocks);
  m.note(Doubt::kSingleStep, fault.vector == kSingleStep);
  for (;;) {
    if (fault.vector != kSingleStep) m.faults.push_back(fault);
    const std::optional<Word> error =
        has_error_code(fault.vector) ? std::optional(fault.error) : std::nullopt;
    const std::optional<Fault> next =
        attempt(m, [&] { interrupt(m, fault.vector, Origin::kProcessor, error); });
    if (!next) break;
    m.note(Doubt::kDoubleFault);
    m.note(Doubt::kShortTaskDoubleFault, m.short_task);
    m.shut_down = fault.vector == kDf;
    if (m.shut_down) break;
    fault = fault.vector == kDivideError || error ? Fault{kDf, 0} : *next;
  }
  m.short_task = false;
}

}  // namespace

void step(Machine& m) {
  const bool due = m.departs(Departure::kStepByCountdown) ? m.countdown == 1 : m.trap_due;
  if (m.countdown > 0) --m.countdown;
  if (due) {
    deliver(m, {kSingleStep});
    return;
  }
  m.external = 0;
  m.trap_due = m.flag(flag::kTrap);
  m.note(Doubt::kSingleStep, m.trap_due);
  if (const std::optional<Fault> fault = attempt(m, [&] { execute(m); })) deliver(m, *fault);
}

}  // namespace seg286::protection::oracle
