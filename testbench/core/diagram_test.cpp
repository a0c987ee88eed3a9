// SPDX-License-Identifier: MIT
// Draws the timing diagrams of docs/integrate/core.md from the core. A failure prints the diagram to put
// there.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <map>

#include "support/testing/files.hpp"
#include "testbench/core/real_machine.hpp"

namespace seg286::test {
namespace {

// What each signal shows in one clock; nothing where it has no meaning.
using Column = std::map<std::string, std::string>;

std::string level(bool high) { return high ? "‾‾‾‾‾‾‾" : "_______"; }

Column column_of(const Core& core) {
  const std::array states{"Ti", "Ts", "Tc", "Th"};
  const std::array activities{"work", "instr", "read", "bus", "halted"};
  const std::map<BusStatus, const char*> statuses{{BusStatus::kInterruptAck, "INTA"},
                                                  {BusStatus::kMemoryRead, "read"},
                                                  {BusStatus::kMemoryWrite, "write"},
                                                  {BusStatus::kFetch, "fetch"},
                                                  {BusStatus::kHalt, "halt"}};
  const Core::Inputs inputs = core.inputs();
  const auto pulse = [&](std::uint16_t bit) { return level((core.events() & bit) != 0); };
  Column column{{"tstate_o", states.at(static_cast<unsigned>(core.tstate()))},
                {"lock_n_o", level(!core.lock())},
                {"hold_i", level(inputs.hold != 0)},
                {"hlda_o", level(core.hlda())},
                {"intr_i", level(inputs.intr != 0)},
                {"activity", activities.at(static_cast<unsigned>(core.activity()))},
                {"retire", pulse(event::kRetire)},
                {"interrupted", pulse(event::kInterrupt)},
                {"descriptor_fetch", pulse(event::kDescriptorFetch)},
                {"accessed_write", pulse(event::kAccessedWrite)},
                {"descriptor_load", pulse(event::kDescriptorLoad)}};
  if (core.tstate() != TState::kTs && core.tstate() != TState::kTc) return column;

  const BusCycle cycle = BusCycle::of(core, 0);
  const auto lanes = [&](std::uint16_t data) {
    const std::string digits = fmt::format("{:04X}", data);
    return cycle.size() == 2 ? digits : cycle.odd() ? digits.substr(0, 2) + "--" : "--" + digits.substr(2);
  };
  column["status_o"] = statuses.at(cycle.status);
  column["addr_o"] = fmt::format("{:06X}", cycle.address);
  column["bhe_n_o"] = level(!cycle.bhe);
  if (cycle.is_write()) column["wdata_o"] = lanes(cycle.data);
  if (core.tstate() == TState::kTc) {
    column["ready_i"] = level(inputs.ready != 0);
    if (inputs.ready != 0 && !cycle.is_write()) column["rdata_i"] = lanes(inputs.rdata);
  }
  return column;
}

// Runs the machine and draws `clocks` clocks, from `lead` before the first in which `signal` shows `value`.
void expect_in_docs(RealMachine& machine, const std::string& signal, const std::string& value, int lead,
                    int clocks, const std::vector<std::string>& rows) {
  std::vector<Column> columns;
  machine.each_clock = [&, drive = machine.each_clock] {
    if (drive) drive();
    columns.push_back(column_of(machine.bench.core()));
  };
  machine.run();
  const auto found = std::find_if(columns.begin() + lead, columns.end(),
                                  [&](Column& column) { return column[signal] == value; });
  ASSERT_GE(columns.end() - found, clocks - lead);

  std::string diagram;
  for (const std::string& row : rows) {
    diagram += fmt::format("{:17}", row);
    for (int clock = 0; clock < clocks; ++clock) diagram += fmt::format("{:7}", found[clock - lead][row]);
    diagram.erase(diagram.find_last_not_of(' ') + 1) += '\n';
  }
  EXPECT_NE(read_file(source_path("docs/integrate/core.md")).find("```\n" + diagram + "```"),
            std::string::npos)
      << "docs/integrate/core.md should show:\n"
      << diagram;
}

TEST(Diagram, OddWordAndWaitState) {
  RealMachine machine("mov word [0x101], 0x1234 | mov ax, [0x100]");
  machine.bench.hooks().wait_states = [](const BusCycle& cycle) {
    return cycle.status == BusStatus::kMemoryRead ? 1U : 0U;
  };
  expect_in_docs(machine, "status_o", "write", 0, 9,
                 {"tstate_o", "status_o", "addr_o", "bhe_n_o", "wdata_o", "ready_i", "rdata_i"});
}

TEST(Diagram, HoldAfterALockedGroup) {
  RealMachine machine("xchg [0x100], ax | times 6 nop");
  unsigned held = 0;
  machine.each_clock = [&] {
    Core& core = machine.bench.core();
    held += core.hlda() ? 1 : 0;
    if (core.lock() || held == 2) core.set_hold(held == 0);
  };
  expect_in_docs(machine, "status_o", "read", 0, 9, {"tstate_o", "status_o", "lock_n_o", "hold_i", "hlda_o"});
}

TEST(Diagram, InterruptAcknowledge) {
  RealMachine machine("sti | times 20 nop");
  machine.bench.hooks().input = [](const BusCycle&) { return 0x20; };
  machine.each_clock = [&] {
    Core& core = machine.bench.core();
    if (machine.retired.size() == 8) core.set_intr(true);
    if (core.status() == BusStatus::kInterruptAck) core.set_intr(false);
  };
  expect_in_docs(machine, "status_o", "INTA", 2, 13,
                 {"intr_i", "tstate_o", "status_o", "lock_n_o", "rdata_i", "interrupted"});
}

TEST(Diagram, DescriptorLoad) {
  RealMachine machine(
      "lgdt [cs:gdt] | mov ax, 1 | lmsw ax | mov ax, 8 | mov es, ax | hlt | align 32 | "
      "gdt: dw 15, gdt, 1, 0 | dw 0x0FFF, 0x5000, 0x9203, 0");
  expect_in_docs(machine, "descriptor_fetch", level(true), 0, 14,
                 {"tstate_o", "status_o", "addr_o", "lock_n_o", "rdata_i", "wdata_o", "activity",
                  "descriptor_fetch", "accessed_write", "descriptor_load", "retire"});
}

}  // namespace
}  // namespace seg286::test
