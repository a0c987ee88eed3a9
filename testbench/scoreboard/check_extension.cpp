// SPDX-License-Identifier: MIT
// The option --check of `seg286 run`.
#include "sc_models/run/run_extension.hpp"
#include "testbench/scoreboard/scoreboard.hpp"
#include "tools/run/checker.hpp"

namespace seg286 {
namespace {

class CheckExtension : public RunExtension {
 public:
  void declare(cli::Options& options) override {
    options.flag(
        "--check", wanted_,
        "Check each memory call, descriptor and ring-3 bus cycle against a model of the manual pages");
  }

  void attach(Board& board) override {
    if (wanted_) board.attach(scoreboard_);
  }

 private:
  bool wanted_ = false;
  scoreboard::Scoreboard scoreboard_;
};

}  // namespace

std::unique_ptr<Probe> make_checker() { return std::make_unique<scoreboard::Scoreboard>(); }

std::unique_ptr<RunExtension> make_check_extension() { return std::make_unique<CheckExtension>(); }

}  // namespace seg286
