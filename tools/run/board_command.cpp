// SPDX-License-Identifier: MIT
#include "tools/run/board_command.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cstdio>

#include "sc_models/board/signals.hpp"
#include "tools/run/config.hpp"
#include "tools/run/progress.hpp"

namespace seg286 {
namespace {

// Keeps a closed stream unusable, where otherwise the next file opened would take its place.
void reserve_standard_streams() {
  for (const int fd : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(fd, F_GETFD) < 0) open("/dev/null", fd == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

}  // namespace

std::string BoardCommand::shared_details(const std::string& first_status) {
  return "Numbers are in C notation. Files that were asked for are written however the run ends.\n\n"
         "Exit status:\n  " +
         first_status +
         "\n"
         "  124          The clock limit was reached\n"
         "  125          A usage error, a failed check, a file that cannot be written, or a CPU shutdown\n"
         "  126          A file cannot be loaded\n"
         "  127          A file is missing\n"
         "  128 + N      Signal N: a fault in the program (139 for a segment), Ctrl-C, or a closed pipe";
}

void BoardCommand::declare(cli::Options& options) {
  declare_machine(options);
  config_.declare(options);
  options.number("--wait-states", "N", wait_states_, "For every memory and I/O cycle, whatever --config says",
                 0, kMaxWaitStates);
  options.flag("--pin-level", pin_level_, "Run through the chip's pins, an 82284 and an 82288");
  options.number("--max-clocks", "N", settings_.max_clocks, "Stop after this many processor clocks");
  for (const auto& extension : extensions_) extension->declare(options);
}

int BoardCommand::run(const std::vector<std::string>& operands) {
  RunResult result;
  try {
    result = run_board(operands);
  } catch (const RunError& error) {
    result = {error.status(), error.what(), {}};
  }
  conclude(result);
  if (!result.message.empty()) std::fputs(("seg286: " + result.message + "\n").c_str(), stderr);
  for (const auto& extension : extensions_) extension->conclude();
  return result.status;
}

RunResult BoardCommand::run_board(const std::vector<std::string>& operands) {
  reserve_standard_streams();
  set_defaults(settings_, !config_.names().empty());
  config_.apply(settings_);
  if (pin_level_) settings_.board.pin_level = true;
  if (wait_states_) set_wait_states(settings_.board, *wait_states_);

  cli::FileUses files;
  choose_machine(operands, settings_, files);
  files.reads("the program", settings_.kernel.program);
  files.reads("the ROM", settings_.rom_path);
  if (!settings_.rom_path.empty()) files.reads("the ROM's symbols", settings_.rom_path + ".sym");
  config_.name_files(files);
  for (const auto& extension : extensions_) extension->name_files(files);
  files.check();

  catch_signals();
  for (const auto& extension : extensions_) extension->configure(settings_);
  Board board(settings_);
  Progress progress;
  if (shows_progress() && isatty(STDERR_FILENO) != 0) board.attach(progress);
  attach(board);
  for (const auto& extension : extensions_) extension->attach(board);
  return board.run();
}

}  // namespace seg286
