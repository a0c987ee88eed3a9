// SPDX-License-Identifier: MIT
// The order, address, width, lock and clock of every data cycle in bus-cycles.csv, which a reading of the
// 80C286's microcode gave.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include "testbench/protection/differential/random.hpp"
#include "testbench/protection/tests/lockstep.hpp"
#include "testbench/protection/tests/paths.hpp"

namespace seg286::protection {
namespace {

// An interrupt acknowledge has no address, and a halt no width.
std::string cycle_line(unsigned clock, const std::string& kind, Address address, const std::string& width,
                       bool locked) {
  return fmt::format("{} {} {:06X} {}{}\n", clock, kind, kind == "inta" ? 0 : address,
                     kind == "halt" ? "" : width, locked ? " locked" : "");
}

std::string observed_cycles(const PathRun& run) {
  const std::map<BusStatus, std::string> kinds = {
      {BusStatus::kMemoryRead, "read"},  {BusStatus::kMemoryWrite, "write"}, {BusStatus::kIoRead, "io_read"},
      {BusStatus::kIoWrite, "io_write"}, {BusStatus::kInterruptAck, "inta"}, {BusStatus::kHalt, "halt"}};
  std::string text;
  for (const BusCycle& cycle : run.cycles) {
    text += cycle_line(cycle.clock, kinds.at(cycle.status), cycle.address,
                       cycle.size() == 2 ? "word" : "byte", cycle.lock);
  }
  return text;
}

std::string listed_cycles(const std::vector<CsvRow>& rows, const PathRun& run, bool three_part_address) {
  std::string text;
  bool delivering = false;
  for (const CsvRow& row : rows) {
    std::string target = row.at("target");
    delivering = delivering || target == "idt";
    if (delivering && target == "descriptor") target = "handler";
    const Address address = target == "inta" ? 0 : run.places.at(target) + std::stoi(row.at("offset"));
    // The third part costs a clock from the operand on, unless the instruction is waiting for a port by then.
    const bool later = three_part_address && rows[0].at("path") != "esc_fnstsw_fnstcw_mem";
    text += cycle_line(std::stoi(row.at("clock")) + (later ? 1 : 0), row.at("kind"), address, row.at("width"),
                       row.at("locked") == "1");
  }
  return text;
}

TEST(BusCycles, AreThoseOfTheReading) {
  std::map<std::string, std::vector<CsvRow>> paths;
  for (const CsvRow& row : read_csv("testbench/protection/tests/bus-cycles.csv")) {
    paths[row.at("path")].push_back(row);
  }
  ASSERT_EQ(paths.size(), 92U);
  for (const auto& [name, rows] : paths) {
    for (const bool three_part_address : {false, true}) {
      Conditions conditions;
      conditions.three_part_address = three_part_address;
      for (const PathRun& run : run_path(name, conditions)) {
        EXPECT_EQ(observed_cycles(run), listed_cycles(rows, run, three_part_address && run.has_operand))
            << name;
      }
    }
  }
}

// The third read waits for the second's data, and the write does not wait for the third's.
TEST(DescriptorCycles, StretchWithWaitStatesAndOddTables) {
  const auto starts = [](const Conditions& conditions) {
    const PathRun run = run_path("mov_sreg_reg", conditions).front();
    std::vector<unsigned> clocks;
    for (const BusCycle& cycle : run.cycles) {
      if (cycle.bhe) clocks.push_back(cycle.clock);  // Not the second half of an odd word.
    }
    clocks.push_back(run.clocks);
    return clocks;
  };
  Conditions waiting;
  waiting.wait_states = 1;
  waiting.prefetching = false;
  EXPECT_EQ(starts(waiting), (std::vector<unsigned>{5, 8, 12, 15, 20}));
  Conditions odd;
  odd.odd_tables = true;
  EXPECT_EQ(starts(odd), (std::vector<unsigned>{5, 9, 14, 18, 25}));
}

// A task switch, a gate with parameters, a return and a fault, under HOLD and wait states.
TEST(DescriptorCycles, KeepTheBusFromReadingTheRightsToWritingThem) {
  std::optional<CpuState> undisturbed;
  for (unsigned seed = 0; seed < 50; ++seed) {
    Random random(seed);
    Rig rig;
    const Word gate = rig.add(Descriptor::gate(present(kCallGate, 3), code_selector(0), kTarget + 0x20, 3));
    rig.put(kTarget, op::call_far(gate) + op::hlt());
    rig.put(kTarget + 0x20, op::ret_far(6));
    std::uint64_t last_hold = 0;
    rig.bench.hooks().wait_states = [&](const BusCycle& cycle) {
      if (cycle.is_write() && cycle.address < kLdtBase &&
          cycle.address != rig.address_of(kTaskSelector) + 4) {
        EXPECT_TRUE(rig.cycles.back().lock);
        EXPECT_LT(last_hold, rig.cycles.back().clock);
      }
      return seed == 0 ? 0 : random.between(0, 3);
    };
    rig.bench.hooks().clock = [&] {
      if (rig.bench.core().hlda()) last_hold = rig.bench.clock();
      if (seed > 0 && random.chance(30)) rig.bench.core().set_hold(random.chance(50));
    };
    rig.run(op::jmp_far(rig.add_task(3)), 4);
    EXPECT_EQ(last_hold > 0, seed > 0);
    EXPECT_EQ(rig.cpu.ip, handler(kGp));
    if (!undisturbed) undisturbed = rig.cpu;
    EXPECT_EQ(differences(*undisturbed, rig.cpu), "");
  }
}

}  // namespace
}  // namespace seg286::protection
