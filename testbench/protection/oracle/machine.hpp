// SPDX-License-Identifier: MIT
// An 80C286 in protected mode, written from the listings of Intel's Programmer's Reference Manual
// (210498-005, appendix B) and, where they differ, from a reading of the chip's microcode. It shares only the
// plain register record, CpuState, with the rest of the project, and knows the protection instructions and a
// few moves. docs/reference/protected-mode.md lists the differences, and where we had to choose.
#pragma once

#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "sc_models/cpu/cpu_state.hpp"
#include "testbench/protection/descriptor.hpp"
#include "testbench/protection/oracle/departure.hpp"
#include "testbench/protection/oracle/doubt.hpp"
#include "testbench/protection/oracle/memory.hpp"

namespace seg286::protection::oracle {

// An interrupt or exception that has reached its handler.
struct Delivery {
  Byte vector = 0;
  std::optional<Word> error;
  Address flags_address = 0;  // On the stack, or in the TSS of the interrupted task.
};

struct Machine {
  Machine(const CpuState& start, Memory::Initial initial) : cpu(start), memory(std::move(initial)) {}

  CpuState cpu;
  Memory memory;
  std::vector<Fault> faults;         // Every exception raised so far, double faults included.
  std::optional<Delivery> delivery;  // The latest.
  Doubts doubts;
  Departures departures;
  bool shut_down = false;

  Word restart_ip = 0;        // What a fault saves. A task switch moves it to the new task.
  Word external = 0;          // The EXT bit of error codes.
  bool trap_due = false;      // A single step follows this instruction.
  bool short_task = false;    // A TSS was too short, so no task is saved until a handler is entered.
  unsigned countdown = 0;     // In place of trap_due, for Departure::kStepByCountdown.
  std::set<Address> decoded;  // For Departure::kDecodedCodeUnchecked.

  Word& sp() { return cpu.regs[kSp]; }
  bool flag(Word bit) const { return (cpu.flags & bit) != 0; }
  void set_flag(Word bit, bool value) { cpu.flags = value ? cpu.flags | bit : cpu.flags & ~bit; }
  // Call it when FLAGS has been loaded as a whole.
  void flags_loaded() {
    if (departs(Departure::kStepByCountdown) && flag(flag::kTrap)) countdown = 2;
  }

  bool departs(Departure departure) const { return departures[static_cast<std::size_t>(departure)]; }
  void note(Doubt doubt, bool met = true) {
    if (met) doubts.set(static_cast<std::size_t>(doubt));
  }

  // A check of the manual's listings: "... else #vector(selector)". Throws Fault.
  void require(bool holds, Vector vector, Word selector = 0) const {
    if (holds) return;
    throw Fault{vector, static_cast<Word>(has_error_code(vector) ? without_rpl(selector) | external : 0)};
  }
};

// Runs one instruction, or takes the single step that is due, and delivers the exceptions that follow.
void step(Machine& m);

}  // namespace seg286::protection::oracle
