// SPDX-License-Identifier: MIT
// Simulates the FPGA's top level for as long as a command runs, with its serial pins on a pseudo-terminal
// that the command finds in SEG286_PORT.
#include <fmt/core.h>

#include <cstdlib>
#include <cstring>

#include "sc_models/board/input_file.hpp"
#include "sc_models/board/settings.hpp"
#include "support/cli/parse.hpp"
#include "support/process.hpp"
#include "testbench/fpga/pseudo_terminal.hpp"
#include "testbench/fpga/serial_converter.hpp"
#include "tools/upload/session.hpp"

namespace seg286::fpga {
namespace {

// Returns the child's status as a shell gives it.
int simulate_until_exit(Ulx3s& board, const PseudoTerminal& terminal, ChildProcess& child) {
  constexpr unsigned kClocksPerPoll = 4096;
  constexpr std::size_t kConverterBytes = 256;
  SerialConverter converter(upload::kDefaultBaud);
  Pins pins;
  while (!child.poll()) {
    // The rate is asked after the bytes, because their sender set it before.
    const std::string bytes = converter.unsent() < kConverterBytes ? terminal.read() : "";
    if (const unsigned baud = upload::baud_of_terminal(terminal.fd())) converter.set_baud(baud);
    converter.send(bytes);
    for (unsigned clock = 0; clock < kClocksPerPoll; ++clock) {
      converter.clock(pins);
      board.clock(pins);
    }
    terminal.write(converter.received());
  }
  const int status = child.wait();
  return status < 0 ? exit_status::kSignal - status : status;
}

class SimulatorCommand : public cli::Command {
 public:
  cli::Description describe() const override {
    return {
        "Run a command beside a simulated ULX3S, whose serial port it finds in SEG286_PORT",
        {"[options] COMMAND [ARG...]"},
        "For example, COMMAND may be `seg286 upload PROGRAM`, or a shell. The exit status is the command's.",
        true};
  }

  void declare(cli::Options& options) override {
    options.text("--rom", "FILE", rom_path_, "Run a 64 KiB ROM in place of the kernel");
  }

  int run(const std::vector<std::string>& operands) override {
    if (operands.empty()) throw cli::UsageError("give a COMMAND");
    const auto board = make_ulx3s(rom_path_.empty() ? std::vector<std::uint8_t>() : read_rom(rom_path_));
    const PseudoTerminal terminal;
    setenv("SEG286_PORT", terminal.path().c_str(), /*overwrite=*/1);
    ChildProcess child({operands});
    return simulate_until_exit(*board, terminal, child);
  }

 private:
  std::string rom_path_;
};

}  // namespace
}  // namespace seg286::fpga

int main(int argc, char** argv) {
  seg286::fpga::SimulatorCommand command;
  return seg286::cli::execute(program_invocation_short_name, command, {argv + 1, argv + argc});
}
