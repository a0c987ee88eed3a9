// SPDX-License-Identifier: MIT
// seg286-differential: the campaign as a command, in groups of cases that can be spread over jobs and shards.
#include <fmt/core.h>

#include <algorithm>
#include <sstream>

#include "support/batch/batch.hpp"
#include "support/cli/parse.hpp"
#include "testbench/protection/differential/campaign.hpp"

namespace seg286::protection {
namespace {

class DifferentialCommand : public cli::Command {
 public:
  cli::Description describe() const override {
    return {"Compare the core's protected mode with MAME and Bochs on random cases",
            {"[options]"},
            "The exit status is 0 if the core always agrees with the oracle and every disagreement with an "
            "emulator is exactly the one that its known departures predict, and 1 otherwise."};
  }

  void declare(cli::Options& options) override {
    constexpr std::uint32_t kMost = 1000000000;
    options.number("--cases", "N", cases_, "How many cases to run (2000)", 1, kMost);
    options.number("--first", "N", first_, "The number of the first case (0)", 0, kMost);
    options.number("--seed", "N", seed_, "Selects another series of cases (1)");
    options.choice("--against", "NAME", against_, {"both", "mame", "bochs", "none"},
                   "The emulators to run (both)");
    batch_.declare(options);
  }

  int run(const std::vector<std::string>& operands) override {
    if (!operands.empty()) throw cli::UsageError(fmt::format("unexpected argument '{}'", operands[0]));
    std::map<std::string, std::uint64_t> totals;
    bool failed = false;
    for (const batch::Result& result : batch::run(batch_, plan())) {
      if (!result.outcome.failure.empty()) fmt::print("{}:\n{}\n", result.name, result.outcome.failure);
      failed = failed || !result.outcome.failure.empty();
      std::istringstream lines(result.outcome.data);
      std::string label;
      for (std::uint64_t count = 0; lines >> count && std::getline(lines, label);) totals[label] += count;
    }
    for (const auto& [label, count] : totals) fmt::print("{:8}{}\n", count, label);
    return failed ? 1 : 0;
  }

 private:
  static constexpr std::uint32_t kGroup = 2000;

  std::vector<Runner> emulators() const {
    std::vector<Runner> chosen;
    for (const Runner emulator : {Runner::kMame, Runner::kBochs}) {
      if (against_ != "both" && against_ != name_of(emulator)) continue;
      if (!batch_.merging() && !is_installed(emulator)) {
        throw cli::UsageError(
            fmt::format("{} is not installed; install it, or choose with --against", name_of(emulator)));
      }
      chosen.push_back(emulator);
    }
    return chosen;
  }

  batch::Plan plan() const {
    batch::Plan plan;
    plan.suite = "differential";
    plan.parameters = fmt::format("seed {}, against {}", seed_, against_);
    for (std::uint32_t done = 0; done < cases_; done += kGroup) {
      plan.names.push_back(
          fmt::format("cases {} to {}", first_ + done, first_ + std::min(done + kGroup, cases_) - 1));
    }
    plan.run_case = [this, chosen = emulators()](std::size_t group) {
      const std::uint32_t done = group * kGroup;
      const Findings findings =
          compare_machines(seed_, first_ + done, std::min(kGroup, cases_ - done), chosen);
      batch::Outcome outcome{findings.failures, ""};
      for (const auto& [label, count] : findings.counts) outcome.data += fmt::format("{} {}\n", count, label);
      return outcome;
    };
    return plan;
  }

  std::uint32_t cases_ = kGroup;
  std::uint32_t first_ = 0;
  std::uint32_t seed_ = 1;
  std::string against_ = "both";
  batch::Settings batch_;
};

}  // namespace
}  // namespace seg286::protection

int main(int argc, char** argv) {
  seg286::protection::DifferentialCommand command;
  return seg286::cli::execute("seg286-differential", command, {argv + 1, argv + argc});
}
