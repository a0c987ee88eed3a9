// SPDX-License-Identifier: MIT
// seg286-campaign: seeded random programs on the board, under the scoreboard.
#include <fmt/core.h>

#include <array>
#include <filesystem>
#include <sstream>

#include "support/batch/batch.hpp"
#include "support/cli/parse.hpp"
#include "testbench/scoreboard/campaign/scenario.hpp"

namespace seg286::campaign {
namespace {

using scoreboard::Tally;

struct Figure {
  const char* name;
  std::uint64_t Tally::* count;
};

constexpr std::array<Figure, 14> kFigures{{
    {"system calls", &Tally::calls},
    {"memory calls", &Tally::memory_calls},
    {"  with ENOMEM", &Tally::out_of_memory},
    {"  with another errno", &Tally::other_errors},
    {"segments moved", &Tally::moves},
    {"descriptor loads", &Tally::descriptor_loads},
    {"ring-3 bus cycles", &Tally::user_cycles},
    {"ring-3 faults", &Tally::user_faults},
    {"interrupts", &Tally::interrupts},
    {"  in a memory call", &Tally::interrupts_in_memory_calls},
    {"preemptions", &Tally::preemptions},
    {"handlers entered", &Tally::handlers},
    {"  from a memory call", &Tally::handlers_in_memory_calls},
    {"processes ended", &Tally::processes},
}};

Mode mode_named(const std::vector<std::string>& operands) {
  const std::string name = operands.size() == 1 ? operands[0] : "";
  if (name == "memory") return Mode::kMemoryCalls;
  if (name == "syscalls") return Mode::kSystemCalls;
  if (name == "bytes") return Mode::kBytes;
  throw cli::UsageError("name one campaign: memory, syscalls or bytes");
}

int report(const std::string& campaign, const std::vector<batch::Result>& results) {
  Tally total;
  std::uint64_t clocks = 0;
  std::size_t failed = 0;
  for (const batch::Result& result : results) {
    std::istringstream data(result.outcome.data);
    std::uint64_t count = 0;
    if (data >> count) clocks += count;
    for (const Figure& figure : kFigures) {
      if (data >> count) total.*figure.count += count;
    }
    if (result.outcome.failure.empty()) continue;
    ++failed;
    fmt::print("{}\n  repeat: seg286-campaign {} --cases 1 --{} --keep DIR\n", result.outcome.failure,
               campaign, result.name);
  }
  for (const Figure& figure : kFigures) fmt::print("{:<22}{:>12}\n", figure.name, total.*figure.count);
  fmt::print("{:<22}{:>12}\n{} of {} cases passed\n", "clocks", clocks, results.size() - failed,
             results.size());
  return failed == 0 ? 0 : 1;
}

class CampaignCommand : public cli::Command {
 public:
  [[nodiscard]] cli::Description describe() const override {
    return {"Run seeded random programs under the scoreboard",
            {"[options] memory|syscalls|bytes"},
            fmt::format("memory: a case is at least {0} memory calls, with little memory.\n"
                        "syscalls: a case is {1} processes that make any call with any arguments.\n"
                        "bytes: a case is {1} processes that run random bytes.\n\n"
                        "The exit status is 1 if a case fails.",
                        kCallsOfCase, kChildrenOfCase)};
  }

  void declare(cli::Options& options) override {
    options.number("--cases", "N", cases_, "How many to run; 20 by default", 1, 1'000'000);
    options.number("--seed", "N", seed_, "Of the first case; 1 by default. Each next case adds 1");
    options.text("--keep", "DIR", keep_,
                 "Leave each case's files in DIR/SEED, with its command in case.toml");
    batch_.declare(options);
  }

  int run(const std::vector<std::string>& operands) override {
    const Mode mode = mode_named(operands);
    batch::Plan plan;
    plan.suite = "campaign " + operands[0];
    for (std::uint64_t index = 0; index < cases_; ++index)
      plan.names.push_back(fmt::format("seed {}", seed_ + index));
    plan.run_case = [&](std::size_t index) {
      const std::uint64_t seed = seed_ + index;
      const CaseResult result = run_case(mode, seed, keep_.empty() ? "" : fmt::format("{}/{}", keep_, seed));
      batch::Outcome outcome{result.failure, std::to_string(result.clocks)};
      for (const Figure& figure : kFigures) outcome.data += fmt::format(" {}", result.tally.*figure.count);
      return outcome;
    };
    return report(operands[0], batch::run(batch_, plan));
  }

 private:
  std::uint64_t cases_ = 20;
  std::uint32_t seed_ = 1;
  std::string keep_;
  batch::Settings batch_;
};

}  // namespace
}  // namespace seg286::campaign

int main(int argc, char** argv) {
  seg286::campaign::CampaignCommand command;
  return seg286::cli::execute("seg286-campaign", command, {argv + 1, argv + argc});
}
