// SPDX-License-Identifier: MIT
// Measures every row of rtl/microcode/timings.csv, with full queues and even addresses.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <sstream>

#include "testbench/protection/tests/paths.hpp"

namespace seg286::protection {
namespace {

// A sum such as "87+4x+m".
unsigned value_of(const std::string& formula, const Conditions& given) {
  std::istringstream terms(formula);
  unsigned sum = 0;
  for (std::string term; std::getline(terms, term, '+');) {
    sum += term == "m" ? given.next_length : std::stoul(term) * (term.back() == 'x' ? given.count : 1);
  }
  return sum;
}

std::vector<unsigned> counts_of(const CsvRow& row) {
  if (row.at("path") == "enter_level_x") return {2, 3, 31};
  return row.at("clocks").find('x') == std::string::npos ? std::vector{0U} : std::vector{1U, 2U, 7U, 31U};
}

void expect_total(const CsvRow& row, const Conditions& given) {
  SCOPED_TRACE(fmt::format("{}: m = {}, x = {}{}", row.at("path"), given.next_length, given.count,
                           given.three_part_address ? ", three-part address" : ""));
  const std::string& if_long = row.at("clocks_if_m_over_2");
  const std::string& total = given.next_length > 2 && !if_long.empty() ? if_long : row.at("clocks");
  for (const PathRun& run : run_path(row.at("path"), given)) {
    const unsigned third_part = given.three_part_address && run.has_operand ? 1 : 0;
    EXPECT_EQ(run.clocks, value_of(total, given) + third_part);
    if (!row.at("first_fetch").empty()) {
      EXPECT_EQ(run.first_fetch, value_of(row.at("first_fetch"), given) + third_part);
    }
  }
}

TEST(Totals, WithoutWaitStates) {
  for (const CsvRow& row : read_csv("rtl/microcode/timings.csv")) {
    const bool transfers = !row.at("first_fetch").empty() || row.at("clocks").back() == 'm';
    for (const unsigned count : counts_of(row)) {
      for (const unsigned next_length : transfers ? std::vector{1U, 2U, 3U, 4U, 6U} : std::vector{1U}) {
        expect_total(row, {next_length, count});
      }
      expect_total(row, {2, count, 0, true});
    }
  }
}

// The figures are for a next instruction of two bytes, and for no prefetch in an instruction's way.
TEST(Totals, WithOneWaitState) {
  for (const CsvRow& row : read_csv("rtl/microcode/timings.csv")) {
    if (row.at("one_wait").empty()) continue;
    for (const unsigned count : counts_of(row)) {
      const Conditions given{2, count, 1, false, !row.at("first_fetch").empty()};
      for (const PathRun& run : run_path(row.at("path"), given)) {
        EXPECT_EQ(run.clocks, value_of(row.at("one_wait"), given)) << row.at("path") << ", x = " << count;
      }
    }
  }
}

TEST(Totals, ClaimIntelsEvidenceOnlyWhereTheyAgreeWithIt) {
  for (const CsvRow& row : read_csv("rtl/microcode/timings.csv")) {
    if (row.at("evidence") == "silicon") continue;
    const bool agrees = row.at("intel") == row.at("clocks") && row.at("clocks_if_m_over_2").empty();
    EXPECT_EQ(row.at("evidence"), agrees ? "microcode_and_intel" : "microcode") << row.at("path");
  }
}

// The clock of the first bus cycle in the 4 KiB around `address`.
unsigned first_cycle(const Code& code, bool real_mode, Address address) {
  Rig rig;
  if (real_mode) rig.enter_real_mode();
  rig.cpu.regs[kAx] = rig.cpu.regs[kCx] = 1;
  rig.cpu.regs[kDi] = 0xFFFF;
  rig.run(code);
  for (const BusCycle& cycle : rig.cycles) {
    if (cycle.address >> 12U == address >> 12U) return cycle.clock;
  }
  throw std::runtime_error("the instruction did not fault");
}

// The traces give the clock of real mode's first push.
TEST(Entries, ReadTheIdtSoManyClocksAfterRealModePushes) {
  const auto lag = [](const Code& code) {
    return first_cycle(code, false, kIdtBase) - first_cycle(code, true, stack_base(0));
  };
  EXPECT_EQ(lag(op::divide(op::reg(kBx))), 5U);
  EXPECT_EQ(lag(op::bound(kAx, op::at(0))), 7U);
  EXPECT_EQ(lag(op::rep() + op::stosw()), lag(op::stosw()));  // REP adds its three clocks in both modes.
}

}  // namespace
}  // namespace seg286::protection
