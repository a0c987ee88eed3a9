// SPDX-License-Identifier: MIT
// An 80286 in protected mode, transcribed from the listings of Intel's Programmer's Reference Manual
// (210498-005), appendix B. It shares only the plain register record, CpuState, with the rest of the project,
// and knows the protection instructions and a few moves. docs/reference/protected-mode.md lists where it had
// to choose.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "sc_models/cpu/cpu_state.hpp"
#include "testbench/protection/descriptor.hpp"
#include "testbench/protection/oracle/memory.hpp"
#include "testbench/protection/oracle/situation.hpp"

namespace seg286::protection::oracle {

struct Machine {
  Machine(const CpuState& start, Memory::Initial initial) : cpu(start), memory(std::move(initial)) {}

  CpuState cpu;
  Memory memory;
  std::vector<Fault> faults;  // Every exception raised so far, double faults included.
  Situations situations;
  bool shut_down = false;

  Word restart_ip = 0;    // What a fault saves. A task switch moves it to the new task.
  Word external = 0;      // The EXT bit of error codes.
  bool trap_due = false;  // A single step follows this instruction.

  Word& sp() { return cpu.regs[kSp]; }
  bool flag(Word bit) const { return (cpu.flags & bit) != 0; }
  void set_flag(Word bit, bool value) { cpu.flags = value ? cpu.flags | bit : cpu.flags & ~bit; }
  void note(Situation situation, bool met = true) {
    if (met) situations.set(static_cast<std::size_t>(situation));
  }
  // Notes the situation if `operation` faults.
  template <class Operation>
  auto note_faults(Situation situation, Operation operation) {
    try {
      return operation();
    } catch (const Fault&) {
      note(situation);
      throw;
    }
  }
  // A check of the manual's listings: "... else #vector(selector)". Throws Fault.
  void require(bool holds, Vector vector, Word selector = 0) const {
    if (!holds) throw Fault{vector, static_cast<Word>(without_rpl(selector) | external)};
  }
  // The same for the checks that end in "else #vector(0)".
  static void require_plain(bool holds, Vector vector) {
    if (!holds) throw Fault{vector, 0};
  }
};

// Runs one instruction, or takes the single step that is due, and delivers the exceptions that follow.
void step(Machine& m);

}  // namespace seg286::protection::oracle
