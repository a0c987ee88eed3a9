// SPDX-License-Identifier: MIT
// The board against the real kernel: the answers that were recorded there, and the clocks that its calls
// take.
#include "testbench/kernel/replay/replay.hpp"

#include <gtest/gtest.h>

#include <iostream>
#include <sstream>

#include "testbench/kernel/run_guest.hpp"

namespace seg286::test {
namespace {

TEST(Recordings, AgreeOnTheBoard) {
  std::size_t calls = 0;
  for (const auto& entry : std::filesystem::directory_iterator(source_path("testbench/kernel/recordings"))) {
    const replay::Recording recording = replay::read_recording(entry.path());
    const ProcessResult result =
        Sandbox().run_file(replay::make_program(recording.calls, recording.large_data),
                           {"--personality", "sco", "--max-clocks", "50000000"});
    EXPECT_EQ(result.err, "") << entry.path();
    EXPECT_EQ(replay::decode_answers(result.out), recording.answers) << entry.path();
    calls += recording.calls.size();
  }
  EXPECT_EQ(calls, 2031U);
}

TEST(Recordings, ABadCallIsNamed) {
  for (const char* call : {"brk 1", "fork", "brkctl 1 many 0x47"}) {
    EXPECT_THROW(replay::make_program({call}, false), std::runtime_error) << call;
  }
}

// Of each call in a trace of system calls.
std::vector<double> clocks_of_calls(const std::string& trace) {
  const std::string key = "\"clocks\":";
  std::vector<double> clocks;
  std::istringstream lines(trace);
  for (std::string line; std::getline(lines, line);)
    clocks.push_back(std::stod(line.substr(line.find(key) + key.size())));
  return clocks;
}

TEST(CallCosts, StayBelowThoseOfTheRealKernel) {
  const replay::Recording costs = replay::read_recording(source_path("testbench/kernel/call-costs.tsv"));
  for (const bool large_data : {false, true}) {
    const Sandbox sandbox;
    const std::string trace = sandbox.outside() / "calls.jsonl";
    ASSERT_EQ(sandbox
                  .run_file(replay::make_program(costs.calls, large_data),
                            {"--personality", "sco", "--trace", "syscalls=" + trace})
                  .status,
              0);
    const std::vector<double> ours = clocks_of_calls(read_file(trace));
    for (std::size_t index = 0; index < costs.calls.size(); ++index) {
      const std::string& call = costs.calls[index];
      const std::string& both = costs.answers[index];
      const double share = ours.at(index) / std::stod(large_data ? both.substr(both.find('\t')) : both);
      std::cout << (large_data ? "large " : "small ") << call << ": " << ours[index] << " clocks, " << share
                << '\n';
      // Zeroing 40,000 bytes takes the same on any kernel.
      EXPECT_LE(share, call == "getpid" || call == "brkctl 2 40000 0" ? 1.0 : 0.8) << call;
    }
  }
}

}  // namespace
}  // namespace seg286::test
