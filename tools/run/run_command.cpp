// SPDX-License-Identifier: MIT
// `seg286 run`: from the command line to a board, and from the board's result to an exit status.
#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cstdio>
#include <filesystem>
#include <optional>

#include "sc_models/board/input_file.hpp"
#include "sc_models/board/signals.hpp"
#include "sc_models/run/run_extension.hpp"
#include "sc_models/xenix/kernel_options.hpp"
#include "support/cli/command.hpp"
#include "support/data_dir.hpp"
#include "support/text_file.hpp"
#include "tools/run/config.hpp"
#include "tools/run/program_options.hpp"
#include "tools/run/progress.hpp"

namespace seg286 {
namespace {

// A file of that name wins over a preset.
std::filesystem::path find_config(const std::string& name) {
  std::error_code error;
  if (std::filesystem::exists(name, error) || name.find('/') != std::string::npos) return name;
  const std::filesystem::path preset = (data_dir() / "presets" / name).replace_extension(".toml");
  return std::filesystem::exists(preset, error) ? preset : std::filesystem::path(name);
}

// Keeps a closed stream unusable, where otherwise the next file opened would take its place.
void reserve_standard_streams() {
  for (const int fd : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(fd, F_GETFD) < 0) open("/dev/null", fd == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

class RunCommand : public cli::Command {
 public:
  [[nodiscard]] cli::Description describe() const override {
    return {"Run a Xenix program on the kernel, or a ROM on the bare board",
            {"[options] PROGRAM [ARG...]", "[options] --rom FILE"},
            "Standard input and output are the guest's; the simulator speaks on standard error. Numbers are "
            "in C notation. Files that were asked for are written however the run ends.\n\n"
            "Exit status:\n"
            "  the guest's  It exited, or wrote that byte to port F4h\n"
            "  124          The clock limit was reached\n"
            "  125          A usage error, a failed check, a file that cannot be written, or a CPU shutdown\n"
            "  126          A file cannot be loaded\n"
            "  127          A file is missing\n"
            "  128 + N      Signal N: a fault in the program (139 for a segment), Ctrl-C, or a closed pipe",
            true};
  }

  void declare(cli::Options& options) override {
    options.text("--rom", "FILE", rom_path_, "Run a 64 KiB ROM in place of the kernel");
    declare_program_options(options, personality_, settings_.kernel.environment);
    options.text("--root", "DIR", settings_.kernel.root, "The program's /; the current folder by default");
    options.list("--config", "FILE", configs_,
                 "Board settings in TOML, or a preset: zero-wait, at-6mhz, at-8mhz, xt-286; may be repeated");
    options.number("--wait-states", "N", wait_states_,
                   "For every memory and I/O cycle, whatever --config says", 0, kMaxWaitStates);
    options.flag("--pin-level", pin_level_, "Run through the chip's pins, an 82284 and an 82288");
    options.number("--max-clocks", "N", settings_.max_clocks, "Stop after this many processor clocks");
    for (const auto& extension : extensions_) extension->declare(options);
  }

  int run(const std::vector<std::string>& operands) override {
    RunResult result;
    try {
      result = run_board(operands);
    } catch (const RunError& error) {
      result = {error.status(), error.what(), {}};
    }
    if (!result.message.empty()) std::fputs(("seg286: " + result.message + "\n").c_str(), stderr);
    for (const auto& extension : extensions_) extension->conclude();
    return result.status;
  }

 private:
  void choose_guest(const std::vector<std::string>& operands) {
    if (operands.empty() && rom_path_.empty()) throw cli::UsageError("give a PROGRAM, or --rom FILE");
    if (!operands.empty() && !rom_path_.empty()) {
      throw cli::UsageError(fmt::format("--rom takes no program, but '{}' was given", operands[0]));
    }
    if (operands.empty()) {
      settings_.rom = read_rom(rom_path_);
      settings_.rom_path = rom_path_;
    } else if (operands[0].empty()) {
      throw RunError(exit_status::kNotFound, "the program's name is empty");
    } else {
      settings_.kernel.program = operands[0];
      settings_.kernel.arguments.assign(operands.begin() + 1, operands.end());
    }
  }

  void choose_board() {
    for (const std::string& name : configs_) {
      apply_config(read_text_file(find_config(name), kMaxConfigSize), name, settings_.board,
                   [this](const std::string& key, const std::string& value) {
                     set_kernel_option(settings_.kernel, key, value);
                   });
    }
    if (!personality_.empty()) settings_.kernel.personality = personality_;
    if (pin_level_) settings_.board.pin_level = true;
    if (wait_states_) {
      settings_.board.memory_wait_states = settings_.board.io_wait_states = *wait_states_;
      settings_.board.regions.clear();
      settings_.board.eight_bit_io = false;
    }
  }

  RunResult run_board(const std::vector<std::string>& operands) {
    reserve_standard_streams();
    choose_board();
    choose_guest(operands);
    catch_signals();
    for (const auto& extension : extensions_) extension->configure(settings_);
    Board board(settings_);
    Progress progress;
    if (isatty(STDERR_FILENO) != 0) board.attach(progress);
    for (const auto& extension : extensions_) extension->attach(board);
    return board.run();
  }

  std::vector<std::unique_ptr<RunExtension>> extensions_ = make_run_extensions();
  RunSettings settings_;
  std::string rom_path_;
  std::string personality_;
  std::vector<std::string> configs_;
  std::optional<unsigned> wait_states_;
  bool pin_level_ = false;
};

}  // namespace

namespace cli {
std::unique_ptr<Command> make_run_command() { return std::make_unique<RunCommand>(); }
}  // namespace cli

}  // namespace seg286
