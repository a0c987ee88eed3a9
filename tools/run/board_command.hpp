// SPDX-License-Identifier: MIT
// What every command that runs a board has: the board's options, all run extensions, the check for files that
// collide, the progress line and the exit statuses. A command adds its machine. The hooks are called in the
// order in which they stand here, and any may throw RunError or cli::UsageError.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "sc_models/run/run_extension.hpp"
#include "support/cli/command.hpp"
#include "tools/run/board_options.hpp"

namespace seg286 {

class BoardCommand : public cli::Command {
 public:
  void declare(cli::Options& options) final;
  int run(const std::vector<std::string>& operands) final;

 protected:
  // The end of Description::details: the notation of numbers, and the exit statuses from 124 on.
  // `first_status` is the line about the rest.
  static std::string shared_details(const std::string& first_status);

  // The command's own options, which --help lists first.
  virtual void declare_machine(cli::Options& options) = 0;
  // What --config and the other board options start from. `configured` says whether --config was given.
  virtual void set_defaults(RunSettings& /*settings*/, bool /*configured*/) {}
  // Sets the ROM and the program or make_board, and names the files that its own options read and write.
  // It writes none of them yet.
  virtual void choose_machine(const std::vector<std::string>& operands, RunSettings& settings,
                              cli::FileUses& files) = 0;
  // Before the extensions attach theirs.
  virtual void attach(Board& /*board*/) {}
  // When the board is gone, or was never built, and before the result's message is printed.
  virtual void conclude(RunResult& /*result*/) {}

  // Whether a long run shows its progress on a terminal.
  [[nodiscard]] virtual bool shows_progress() const { return true; }

 private:
  RunResult run_board(const std::vector<std::string>& operands);

  std::vector<std::unique_ptr<RunExtension>> extensions_ = make_run_extensions();
  RunSettings settings_;
  ConfigOption config_;
  std::optional<unsigned> wait_states_;
  bool pin_level_ = false;
};

}  // namespace seg286
