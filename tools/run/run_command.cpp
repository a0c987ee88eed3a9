// SPDX-License-Identifier: MIT
// `seg286 run`: a program on the kernel, or a ROM on the bare board.
#include <fmt/core.h>

#include "sc_models/board/input_file.hpp"
#include "tools/run/board_command.hpp"
#include "tools/run/program_options.hpp"
#include "tools/run/state_options.hpp"

namespace seg286 {
namespace {

class RunCommand : public BoardCommand {
 public:
  [[nodiscard]] cli::Description describe() const override {
    return {"Run a Xenix program on the kernel, or a ROM on the bare board",
            {"[options] PROGRAM [ARG...]", "[options] --rom FILE"},
            "Standard input and output are the guest's; the simulator speaks on standard error. " +
                shared_details("the guest's  It exited, or wrote that byte to port F4h"),
            true};
  }

 private:
  void declare_machine(cli::Options& options) override {
    options.text("--rom", "FILE", rom_path_, "Run a 64 KiB ROM in place of the kernel");
    declare_program_options(options, kernel_.personality, kernel_.environment);
    options.text("--root", "DIR", kernel_.root, "The program's /; the current folder by default");
    state_.declare(options);
  }

  void set_defaults(RunSettings& settings, bool /*configured*/) override {
    settings.kernel = kernel_;
    state_.set_defaults(settings);
  }

  void choose_machine(const std::vector<std::string>& operands, RunSettings& settings,
                      cli::FileUses& files) override {
    if (operands.empty() && rom_path_.empty() && !state_.restores())
      throw cli::UsageError("give a PROGRAM, or --rom FILE");
    if (!operands.empty() && (state_.saves() || state_.restores())) {
      throw cli::UsageError(
          "--save and --restore need --rom: a program's open files on the host cannot be saved");
    }
    if (!operands.empty() && !rom_path_.empty()) {
      throw cli::UsageError(fmt::format("--rom takes no program, but '{}' was given", operands[0]));
    }
    if (operands.empty()) {
      if (!rom_path_.empty()) settings.rom = read_rom(rom_path_);
      settings.rom_path = rom_path_;
      state_.choose_machine(settings, files);
    } else if (operands[0].empty()) {
      throw RunError(exit_status::kNotFound, "the program's name is empty");
    } else {
      settings.kernel.program = operands[0];
      settings.kernel.arguments.assign(operands.begin() + 1, operands.end());
    }
  }

  void attach(Board& board) override { state_.attach(board); }

  StateOptions state_{"run"};
  KernelSettings kernel_;
  std::string rom_path_;
};

}  // namespace

namespace cli {
std::unique_ptr<Command> make_run_command() { return std::make_unique<RunCommand>(); }
}  // namespace cli

}  // namespace seg286
