// SPDX-License-Identifier: MIT
// `seg286 upload`: from the command line to a session on a serial port.
#include <fmt/core.h>

#include <cstdlib>

#include "sc_models/board/input_file.hpp"
#include "sc_models/xenix/kernel_options.hpp"
#include "support/cli/command.hpp"
#include "tools/run/program_options.hpp"
#include "tools/upload/session.hpp"

namespace seg286::upload {
namespace {

class UploadCommand : public cli::Command {
 public:
  cli::Description describe() const override {
    return {
        "Run a Xenix program on the FPGA, over its serial line",
        {"[options] PROGRAM [ARG...]"},
        "Resets the board, sends the program to the kernel in its ROM, and connects the program's standard "
        "streams to ours. The program has no files and no clock.\n\n"
        "Exit status:\n"
        "  the program's  It exited\n"
        "  125            A usage error, or trouble with the port or the board\n"
        "  126            The program cannot be loaded\n"
        "  127            The program is missing\n"
        "  128 + N        Signal N: a fault in the program (139 for a segment)",
        true};
  }

  void declare(cli::Options& options) override {
    options.text("--port", "FILE", port_,
                 "The board's serial port, such as /dev/ttyUSB0; $SEG286_PORT by default");
    std::vector<std::string> rates;
    for (const unsigned rate : baud_rates()) {
      if (rate > kBreakBaud) rates.push_back(std::to_string(rate));
    }
    options.choice("--baud", "RATE", baud_, rates,
                   fmt::format("The rate for which the bitstream was built; {} by default", kDefaultBaud));
    options.number(
        "--timeout", "SECONDS", timeout_,
        fmt::format("How long the board may take to answer during the upload; {} by default", timeout_), 1,
        86400);
    declare_program_options(options, settings_.kernel.personality, settings_.kernel.environment);
  }

  int run(const std::vector<std::string>& operands) override {
    if (operands.empty()) throw cli::UsageError("give a PROGRAM");
    const char* const usual_port = std::getenv("SEG286_PORT");
    if (port_.empty() && usual_port != nullptr) port_ = usual_port;
    if (port_.empty()) throw cli::UsageError("name the board's serial port with --port or SEG286_PORT");
    try {
      const Program program{read_input_file(operands[0], kAddressSpace),
                            static_cast<std::uint16_t>(boot_settings(settings_).personality), operands,
                            settings_.kernel.environment};
      SerialLine line(port_);
      return run_program(line, std::stoul(baud_), std::chrono::seconds(timeout_), program);
    } catch (const RunError& error) {
      fmt::print(stderr, "seg286 upload: {}\n", error.what());
      return error.status();
    }
  }

 private:
  std::string port_;
  std::string baud_ = std::to_string(kDefaultBaud);
  unsigned timeout_ = 5;
  RunSettings settings_;
};

}  // namespace
}  // namespace seg286::upload

namespace seg286::cli {
std::unique_ptr<Command> make_upload_command() { return std::make_unique<upload::UploadCommand>(); }
}  // namespace seg286::cli
