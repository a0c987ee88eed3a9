// SPDX-License-Identifier: MIT
// build/tests/compiler_campaign: seeded random programs, run on the host and on the core and compared.
#include <fmt/core.h>

#include "support/batch/batch.hpp"
#include "support/cli/parse.hpp"
#include "testbench/toolchain/harness.hpp"
#include "testbench/toolchain/random_program.hpp"

namespace seg286::test {
namespace {

class Campaign : public cli::Command {
 public:
  cli::Description describe() const override {
    return {"Compare random programs on the host and on the core, in every model",
            {"[options]"},
            "Exits with 1 if any program differs."};
  }

  void declare(cli::Options& options) override {
    options.number("--seed", "N", seed_, "The seed of the first program (default 1)");
    options.number("--count", "N", count_, "How many programs (default 10)", 1, 10'000'000);
    options.flag("--print", print_, "Only print the first program");
    batch_.declare(options);
  }

  int run(const std::vector<std::string>& operands) override {
    if (!operands.empty()) throw cli::UsageError("unexpected operand " + operands[0]);
    if (print_) {
      fmt::print("{}", random_program(seed_));
      return 0;
    }
    batch::Plan plan{
        "compiler", fmt::format("seed {} count {}", seed_, count_), {}, [this](size_t index) {
          const TempDir folder;
          return batch::Outcome{
              compare_with_host(folder.write("random.cpp", random_program(seed_ + index)), seed_ + index),
              ""};
        }};
    for (unsigned index = 0; index < count_; ++index)
      plan.names.push_back(fmt::format("--seed {}", seed_ + index));
    const auto results = batch::run(batch_, plan);
    size_t failures = 0;
    for (const batch::Result& result : results) {
      if (result.outcome.failure.empty()) continue;
      ++failures;
      fmt::print("compiler_campaign {} --count 1\n{}\n", result.name, result.outcome.failure);
    }
    fmt::print("{} of {} programs agree\n", results.size() - failures, results.size());
    return failures == 0 ? 0 : 1;
  }

 private:
  uint64_t seed_ = 1;
  unsigned count_ = 10;
  bool print_ = false;
  batch::Settings batch_;
};

}  // namespace
}  // namespace seg286::test

int main(int argc, char** argv) {
  seg286::test::Campaign campaign;
  return seg286::cli::execute("compiler_campaign", campaign, {argv + 1, argv + argc});
}
