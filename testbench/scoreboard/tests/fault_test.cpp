// SPDX-License-Identifier: MIT
// Shows that the scoreboard works: it catches each seeded fault, and names the clock and the right cause.
#include "testbench/scoreboard/faults/fault.hpp"

#include <gmock/gmock.h>

#include <iostream>

#include "support/testing/files.hpp"
#include "testbench/scoreboard/tests/checked_run.hpp"

namespace seg286 {
std::unique_ptr<Core> make_faulty_core();
}

namespace seg286::test {
namespace {

// Switches the fault on at the program's first call, so that it cannot simply spoil the boot.
class FaultSwitch : public Probe, public IoDevice {
 public:
  explicit FaultSwitch(Fault fault) : fault_(fault) { present_fault = kNoFault; }

  [[nodiscard]] Interest interest() const override {
    Interest interest;
    interest.system_calls = true;
    return interest;
  }
  void on_call_entry(Machine& /*machine*/, const SystemCall& /*call*/) override { present_fault = fault_; }

  [[nodiscard]] Ports ports() const override { return {kFaultPort, 1}; }
  std::uint16_t read(std::uint16_t /*offset*/, unsigned /*size*/) override { return present_fault; }
  void write(std::uint16_t /*offset*/, unsigned /*size*/, std::uint16_t /*value*/) override {}

 private:
  Fault fault_;
};

CheckedRun run_workout(Fault fault) {
  RunSettings settings = guest_settings("workout", "");
  const std::string rom = read_file(build_path("testbench/scoreboard/faults/faulty.rom"));
  settings.rom.assign(rom.begin(), rom.end());
  settings.make_core = make_faulty_core;
  settings.kernel.limits["memory"] = 112 * 1024;
  FaultSwitch fault_switch(fault);
  return run_checked(settings, [&](Board& board) {
    board.attach(static_cast<Probe&>(fault_switch));
    board.attach(static_cast<IoDevice&>(fault_switch));
  });
}

TEST(SeededFaults, WithNoneTheWorkoutPasses) {
  const CheckedRun run = run_workout(kNoFault);
  EXPECT_EQ(run.result.message, "");
  EXPECT_EQ(run.result.status, 0);
  EXPECT_EQ(run.tally.user_faults, 2U);
  EXPECT_GT(run.tally.moves, 1U);
  EXPECT_EQ(run.tally.out_of_memory, 1U);
  EXPECT_EQ(run.tally.handlers, 1U);
  EXPECT_GE(run.tally.preemptions, 1U);
}

TEST(Audit, GrowsWithTheCallsAndNotWithTheirSquare) {
  const CheckedRun few = run_checked(guest_settings("workout", "100"));
  const CheckedRun many = run_checked(guest_settings("workout", "800"));
  EXPECT_EQ(many.result.message, "");
  EXPECT_GE(many.tally.memory_calls, 800U);
  EXPECT_LE(many.tally.comparisons, 10 * few.tally.comparisons);
}

struct SeededFault {
  Fault fault;
  const char* name;
  const char* cause;
};

class Seeded : public testing::TestWithParam<SeededFault> {};

TEST_P(Seeded, IsCaught) {
  const RunResult result = run_workout(GetParam().fault).result;
  std::cout << result.message << '\n';
  EXPECT_EQ(result.status, 125);
  EXPECT_THAT(result.message,
              testing::MatchesRegex("check failed at clock " + std::to_string(result.counters.clocks() - 1) +
                                    ": process .*" + GetParam().cause + ".*"));
}

INSTANTIATE_TEST_SUITE_P(
    , Seeded,
    testing::Values(
        SeededFault{kLimitOffByOne, "LimitOffByOne", "004F .* has limit 0800, .* expected limit 07FF"},
        SeededFault{kMoveLosesByte, "MoveLosesByte", "byte 07FF of segment 004F .* is 00, expected A5"},
        SeededFault{kNewBytesNotZeroed, "NewBytesNotZeroed",
                    "byte 0000 of segment 005F .* is A5, expected 00"},
        SeededFault{kMissedLdtReload, "MissedLdtReload", "LDTR returns to ring 3 with a stale cache"},
        SeededFault{kGrowsIntoNeighbour, "GrowsIntoNeighbour", "segment 0057 .* overlaps segment 004F"},
        SeededFault{kMoveKeepsDescriptor, "MoveKeepsDescriptor", "overlaps"},
        SeededFault{kReadOnlyIsWritable, "ReadOnlyIsWritable", "sdget.*access F2.*expected.*access F0"},
        SeededFault{kNoCompaction, "NoCompaction", "brkctl.0x2, 12288.*is errno 12, expected ....:0000"},
        SeededFault{kAnswersNewEnd, "AnswersNewEnd", "the answer is 004F:0A00, expected 004F:0800"},
        SeededFault{kFreedPagesLeak, "FreedPagesLeak", "brkctl.0x2, 4096.*is errno 12, expected ....:0000"},
        SeededFault{kForkLosesPage, "ForkLosesPage", "fork.*byte .... of segment .... of process 3"},
        SeededFault{kGrowthWipesLdt, "GrowthWipesLdt", "the kernel killed it with SIGSEGV"},
        SeededFault{kFrameLosesRegister, "FrameLosesRegister", "on entering a handler, BX is"},
        SeededFault{kHandlerEndLosesCarry, "HandlerEndLosesCarry", "where it goes on, FLAGS is"},
        SeededFault{kPreemptionLosesRegister, "PreemptionLosesRegister", "where it goes on, SI is"},
        SeededFault{kStrayWrite, "StrayWrite", "getuid.*byte 0007 of segment 004F"},
        SeededFault{kAllowsOnePastLimit, "AllowsOnePastLimit", "a ring-3 write at ...... lies outside"},
        SeededFault{kRefusesLastWord, "RefusesLastWord", "the core refused an access at ES:07FE"},
        SeededFault{kLldtKeepsCache, "LldtKeepsCache", "LDTR was loaded with .* but its descriptor has"},
        SeededFault{kCacheLosesLimitBit, "CacheLosesLimitBit",
                    "was loaded .*limit ...[02468ACE].*descriptor has"},
        SeededFault{kIgnoresReadOnly, "IgnoresReadOnly", "outside the segments that the program may write"},
        SeededFault{kAddressLosesCarry, "AddressLosesCarry", "a ring-3 .* at ...... lies outside"}),
    [](const auto& test) { return test.param.name; });

}  // namespace
}  // namespace seg286::test
