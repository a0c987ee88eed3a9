// SPDX-License-Identifier: MIT
// `run --gdb`. The board stands still inside a probe's hook for as long as GDB has it stopped, so looking
// changes no clock count.
#include <fmt/core.h>

#include <csignal>
#include <utility>

#include "sc_models/run/run_extension.hpp"
#include "tools/debugger/connection.hpp"
#include "tools/debugger/machine_target.hpp"

namespace seg286 {
namespace gdb {
namespace {

Stop::Signal signal_of(std::uint8_t vector) {
  if (vector == 0 || vector == 7 || vector == 16) return Stop::kArithmetic;
  return vector == 6 ? Stop::kIllegal : Stop::kSegmentation;
}

class Debugger : public Probe {
 public:
  Debugger(Machine& machine, std::uint16_t port, bool from_reset)
      : machine_(machine), connection_(port), target_(machine), from_reset_(from_reset) {}

  [[nodiscard]] Interest interest() const override {
    return {event::kBoundary | event::kSegmentLoad | event::kFault, true};
  }

  void on_start(Machine& machine) override {
    machine.say(fmt::format("waiting for gdb: target remote 127.0.0.1:{}", connection_.port()));
    connection_.accept();
  }

  void on_bus_cycle(Machine& /*machine*/, const BusCycle& cycle) override {
    if (connection_.open()) target_.on_bus_cycle(cycle);
  }

  void on_events(Machine& machine, std::uint16_t events) override {
    if (!connection_.open() || machine.stopping()) return;
    if ((events & event::kSegmentLoad) != 0) target_.on_segment_load();
    if ((events & event::kBoundary) != 0) {
      on_boundary((events & event::kRetire) != 0);
    } else if ((events & event::kFault) != 0 && begun_) {
      CpuState state = machine.core().state();
      state.ip = machine.core().ip();
      stop({signal_of(machine.core().vector()), {}}, state);
    }
  }

  void on_poll(Machine& /*machine*/) override {
    if (begun_) connection_.send(session_.receive(connection_.receive(false)));
  }

  void on_finish(Machine& /*machine*/, const RunResult& result) override {
    if (begun_) connection_.send(session_.report_exit(result.status));
    connection_.close();
  }

 private:
  void on_boundary(bool retired) {
    const std::optional<Point> point = target_.on_boundary(retired);
    if (std::exchange(refetching_, false)) return;
    const Session::Mode mode = session_.mode();
    if (!begun_) {
      if (from_reset_ || machine_.core().cpl() == 3) serve(machine_.core().state());
    } else if (point || mode == Session::Mode::kStepping) {
      const CpuState state = machine_.core().state();
      // GDB would take a breakpoint that it knows by another address for a stale one, and go on.
      const bool alias = point && point->kind == PointKind::kBreak &&
                         point->address != far_pointer(state.segments[kCs], state.ip);
      stop({Stop::kTrap, alias ? std::nullopt : point}, state);
    } else if (mode == Session::Mode::kInterrupting) {
      stop({Stop::kInterrupt, {}}, machine_.core().state());
    }
  }

  void stop(const Stop& reason, const CpuState& state) {
    // Even an empty write sends out what the guest has printed so far.
    machine_.write_stream(machine_.settings().output_fd, "", 0);
    connection_.send(session_.report_stop(reason));
    serve(state);
  }

  void serve(const CpuState& state) {
    begun_ = true;
    target_.suspend(state);
    while (connection_.open() && session_.mode() == Session::Mode::kStopped) {
      connection_.send(session_.receive(connection_.receive(true)));
    }
    refetching_ = target_.resume();
    if (session_.mode() == Session::Mode::kStopped) machine_.say("gdb has gone; the run goes on");
    if (session_.mode() == Session::Mode::kKilled)
      machine_.stop(exit_status::kSignal + SIGKILL, "killed by gdb");
    if (session_.mode() >= Session::Mode::kDetached) connection_.close();
  }

  Machine& machine_;
  Connection connection_;
  MachineTarget target_;
  Session session_{target_};
  bool from_reset_;
  bool begun_ = false;
  bool refetching_ = false;
};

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
