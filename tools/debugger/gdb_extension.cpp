// SPDX-License-Identifier: MIT
// `--gdb`.
#include "sc_models/run/run_extension.hpp"
#include "tools/debugger/debugger.hpp"

namespace seg286 {
namespace gdb {
namespace {

class GdbExtension : public RunExtension {
 public:
  void declare(cli::Options& options) override {
    options.number(
        "--gdb", "PORT", port_,
        "Wait for gdb on 127.0.0.1, and stop before the guest's first instruction; 0 takes a free port");
    options.flag("--gdb-from-reset", from_reset_,
                 "Stop before the kernel's first instruction, not the program's");
  }

  void configure(RunSettings& settings) override {
    if (from_reset_ && !port_) throw cli::UsageError("--gdb-from-reset needs --gdb");
    from_reset_ = from_reset_ || settings.kernel.program.empty();
    if (port_) settings.end_at_halt = false;
  }

  void attach(Board& board) override {
    if (!port_) return;
    debugger_ = std::make_unique<Debugger>(board.machine(), *port_, from_reset_);
    board.attach(*debugger_);
  }

 private:
  std::optional<std::uint16_t> port_;
  bool from_reset_ = false;
  std::unique_ptr<Debugger> debugger_;
};

}  // namespace
}  // namespace gdb

std::unique_ptr<RunExtension> make_gdb_extension() { return std::make_unique<gdb::GdbExtension>(); }

}  // namespace seg286
