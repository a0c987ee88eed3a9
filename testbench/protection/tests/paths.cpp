// SPDX-License-Identifier: MIT
#include "testbench/protection/tests/paths.hpp"

#include <sstream>

#include "support/testing/files.hpp"
#include "testbench/protection/tests/path_setup.hpp"

namespace seg286::protection {
namespace {

// An instruction of so many bytes, and what follows it.
Code following(const Conditions& given) {
  const std::map<unsigned, Code> instructions = {{1, op::nop()},
                                                 {2, op::load(kAx, op::reg(kAx))},
                                                 {3, {0xB8, 0, 0}},
                                                 {4, op::load(kAx, op::at(0))},
                                                 {6, {0xC7, 0x06, 0, 0, 0, 0}}};
  if (!given.prefetching)
    return op::jmp_near(op::reg(kAx));  // Two bytes. A decoded jump stops the prefetcher.
  return instructions.at(given.next_length) + Code{0x90, 0x90, 0x90, 0x90, 0x90, 0x90, 0x90, 0x90};
}

void measure(Rig& rig, const PathSetup& setup, const Code& instruction, const Conditions& given,
             PathRun& run) {
  const Code fill_queues = {0xC1, 0xC5, 31};  // ROL BP,31
  rig.cpu.regs[kBp] =
      setup.says("into") && !setup.says("not_taken") ? 0x0081 : 0x0400;  // Sets OF, or clears it.
  if (setup.says("single_step")) rig.cpu.flags |= flag::kTrap;
  if (setup.says("intr")) rig.cpu.flags |= flag::kInterrupt;
  rig.put(kStart, fill_queues + instruction + following(given));
  rig.put(kTarget, following(given));

  Core& core = rig.bench.core();
  const std::uint64_t request_clock = 30;  // During the rotation.
  std::uint64_t first_fetch = 0;
  rig.bench.hooks().input = [](const BusCycle&) { return PathSetup::kIntrVector; };
  rig.bench.hooks().wait_states = [&](const BusCycle& cycle) {
    if (cycle.status == BusStatus::kFetch && cycle.address == kCodeBase + kTarget) first_fetch = cycle.clock;
    return given.wait_states;
  };
  rig.bench.hooks().clock = [&] {
    core.set_nmi(setup.says("nmi") && rig.bench.clock() >= request_clock);
    core.set_intr(setup.says("intr") && rig.bench.clock() >= request_clock && rig.cycles.empty());
  };
  const auto next_first_step = [&] {
    rig.advance();
    while (core.activity() == Activity::kWaitInstruction) rig.bench.step();
    return rig.bench.clock();
  };

  rig.start();
  const std::uint64_t start = next_first_step();
  run.places["stack"] = rig.cpu.segments[kSs].base + rig.cpu.regs[kSp];
  run.places["old_frame"] = rig.cpu.segments[kSs].base + rig.cpu.regs[kBp];
  run.clocks = next_first_step() - start;
  run.places["idt"] = kIdtBase + 8 * core.vector();
  run.places["ivt"] = kIdtBase + 4 * core.vector();
  run.first_fetch = first_fetch == 0 ? 0 : first_fetch - start;
  rig.settle();
  run.cycles = rig.cycles;
  for (BusCycle& cycle : run.cycles) cycle.clock -= start;
}

}  // namespace

std::vector<PathRun> run_path(const std::string& name, const Conditions& conditions) {
  std::vector<PathRun> runs;
  while (true) {
    Rig rig;
    PathRun run;
    PathSetup setup(name, conditions, rig, run);
    const std::optional<Code> instruction = setup.variant(runs.size());
    if (!instruction) return runs;
    measure(rig, setup, *instruction, conditions, run);
    runs.push_back(run);
  }
}

std::vector<CsvRow> read_csv(const std::string& path) {
  std::istringstream file(test::read_file(test::source_path(path)));
  std::string heading;
  std::getline(file, heading);
  std::vector<CsvRow> rows;
  for (std::string line; std::getline(file, line);) {
    std::istringstream names(heading);
    std::istringstream fields(line);
    CsvRow& row = rows.emplace_back();
    for (std::string name; std::getline(names, name, ',');) std::getline(fields, row[name], ',');
  }
  return rows;
}

}  // namespace seg286::protection
