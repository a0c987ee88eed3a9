// SPDX-License-Identifier: MIT
#include "tools/debugger/debugger.hpp"

#include <fmt/core.h>

#include <csignal>
#include <utility>

#include "sc_models/board/signals.hpp"
#include "tools/inspect/text.hpp"

namespace seg286::gdb {
namespace {

constexpr std::uint8_t kDivideError = 0, kInvalidOpcode = 6, kNoCoprocessor = 7, kCoprocessorError = 16;

Stop::Signal signal_of(std::uint8_t vector) {
  if (vector == kDivideError || vector == kNoCoprocessor || vector == kCoprocessorError)
    return Stop::kArithmetic;
  return vector == kInvalidOpcode ? Stop::kIllegal : Stop::kSegmentation;
}

// Before the socket exists, since SIGIO would end the process.
std::uint16_t with_sigio_caught(std::uint16_t port) {
  call_on_sigio(nullptr);
  return port;
}

}  // namespace

Debugger::Debugger(Machine& machine, std::uint16_t port, bool from_reset)
    : machine_(machine),
      connection_(with_sigio_caught(port)),
      target_(machine, *this),
      may_stop_(from_reset) {
  sigevent notice{};
  notice.sigev_notify = SIGEV_SIGNAL;
  notice.sigev_signo = SIGIO;
  if (timer_t timer{}; timer_create(CLOCK_MONOTONIC, &notice, &timer) == 0) reminder_ = timer;
}

Debugger::~Debugger() {
  call_on_sigio(nullptr);
  if (reminder_) timer_delete(*reminder_);
}

Probe::Interest Debugger::interest() const {
  Interest interest = CrashWatch::interest();
  interest.events |= event::kSegmentLoad;
  interest.bus_cycles = true;
  return interest;
}

void Debugger::on_start(Machine& machine) {
  machine.say(fmt::format("waiting for gdb: target remote 127.0.0.1:{}", connection_.port()));
  attach(true);
  call_on_sigio([this] { on_sigio(); });
}

void Debugger::on_events(Machine& machine, std::uint16_t events) {
  CrashWatch::on_events(machine, events);
  if (machine.stopping()) return;
  if ((events & event::kSegmentLoad) != 0) target_.on_segment_load();
  if ((events & event::kBoundary) != 0) {
    on_boundary((events & event::kRetire) != 0);
  } else if ((events & event::kFault) != 0) {
    on_fault();
  }
}

void Debugger::on_boundary(bool retired) {
  boundary_since_poll_ = true;
  may_stop_ = may_stop_ || machine_.core().cpl() == 3;
  const std::optional<Point> point = target_.on_boundary(retired);
  if (std::exchange(refetching_, false) || !connection_.open()) return;
  if (point || session_->mode() == Session::Mode::kStepping) {
    const CpuState state = machine_.core().state();
    const bool breakpoint = point && point->kind == PointKind::kBreak;
    // GDB would take a breakpoint that it knows by another address for a stale one, and go on.
    const bool alias = breakpoint && point->address != far_pointer(state.segments[kCs], state.ip);
    stop({Stop::kTrap, alias ? std::nullopt : point}, state,
         breakpoint ? Moment::kBreakpoint : Moment::kBetweenInstructions);
  } else if (stop_wanted()) {
    stop({Stop::kInterrupt, {}}, machine_.core().state(), Moment::kBetweenInstructions);
  }
}

void Debugger::on_fault() {
  // A kernel takes this one in its stride, to switch or to emulate the coprocessor.
  const bool routine = machine_.core().vector() == kNoCoprocessor && machine_.process() != 0;
  if (!connection_.open() || greeting_ || routine) return;
  CpuState state = machine_.core().state();
  state.ip = machine_.core().ip();
  stop({signal_of(machine_.core().vector()), {}}, state, Moment::kBetweenInstructions);
}

void Debugger::on_poll(Machine& machine) {
  const bool stalled =
      !std::exchange(boundary_since_poll_, false) || machine.core().activity() == Activity::kHalted;
  if (machine.stopping() || refetching_) return;
  hear(false);
  if (stalled && stop_wanted()) stop_at_once();
  if (machine.halted_for_good()) wait_while_halted();
}

// No clock passes while the guest waits for input, or for room for its output. The second signal in one clock
// shows that it does.
void Debugger::on_sigio() {
  if (serving_ || machine_.stopping()) return;
  hear(false);
  if (!stop_wanted()) return;
  if (std::exchange(sigio_clock_, machine_.clock()) == machine_.clock()) {
    stop({Stop::kInterrupt, {}}, machine_.core().state(), Moment::kWithinInstruction);
  } else if (reminder_) {
    constexpr itimerspec kSoon{{0, 0}, {0, 50'000'000}};
    timer_settime(*reminder_, 0, &kSoon, nullptr);
  }
}

void Debugger::wait_while_halted() {
  if (refetching_ || machine_.stopping()) return;
  if (!greeting_)
    connection_.send(
        Session::remark("The processor has halted, and nothing will wake it. Ctrl-C stops it.\n"));
  while (connection_.open() && !refetching_ && !machine_.stopping()) {
    may_stop_ = true;
    if (stop_wanted()) {
      stop_at_once();
    } else {
      hear(true);
    }
  }
  if (refetching_ || machine_.stopping()) return;
  const CpuState state = machine_.core().state();
  machine_.stop(
      exit_status::kFailure,
      fmt::format(
          "the CPU is halted with CS:IP at {}, the board has no interrupt to wake it, and gdb has gone",
          inspect::far_address(state.segments[kCs].selector, state.ip)));
}

void Debugger::on_finish(Machine& /*machine*/, const RunResult& result) {
  call_on_sigio(nullptr);
  std::optional<int> signal = fatal_signal(result);
  if (!result.message.empty() && result.status > exit_status::kSignal)
    signal = result.status - exit_status::kSignal;
  try {
    if (!greeting_ && !result.message.empty())
      connection_.send(Session::remark("seg286: " + result.message + "\n"));
    if (!greeting_)
      connection_.send(signal ? session_->report_death(*signal) : session_->report_exit(result.status));
  } catch (const RunError&) {  // NOLINT(bugprone-empty-catch): the run is over anyway.
  }
  connection_.close();
}

bool Debugger::attach(bool wait) {
  target_.remove_all();
  if (!connection_.accept(wait)) return false;
  session_.emplace(target_);
  greeting_ = true;
  return true;
}

// Takes what has come while the board runs: Ctrl-C, the end of the connection, or a new one.
void Debugger::hear(bool wait) {
  if (connection_.open() && !greeting_) {
    serving_ = true;
    connection_.send(session_->receive(connection_.receive(wait)));
    serving_ = false;
  }
  if (connection_.open() || !listening_) return;
  try {
    attach(false);
  } catch (const RunError& error) {
    listening_ = false;
    machine_.say(error.what());
  }
}

bool Debugger::stop_wanted() const {
  return connection_.open() && may_stop_ && (greeting_ || session_->mode() == Session::Mode::kInterrupting);
}

void Debugger::stop_at_once() {
  const bool halted = machine_.core().activity() == Activity::kHalted;
  stop({Stop::kInterrupt, {}}, machine_.core().state(),
       halted ? Moment::kBetweenInstructions : Moment::kWithinInstruction);
}

void Debugger::stop(const Stop& reason, const CpuState& state, Moment moment) {
  serving_ = true;
  // Even an empty write sends out what the guest has printed so far.
  if (moment != Moment::kWithinInstruction) machine_.write_stream(machine_.settings().output_fd, "", 0);
  if (!greeting_) connection_.send(session_->report_stop(reason));
  target_.suspend(state, moment);
  while (session_->mode() == Session::Mode::kStopped) {
    greeting_ = false;
    connection_.send(session_->receive(connection_.receive(true)));
    if (connection_.open() || session_->mode() != Session::Mode::kStopped) continue;
    if (!session_->begun()) {
      machine_.say("gdb has gone; the run goes on");
      break;
    }
    machine_.say(fmt::format("gdb has gone; the guest stays stopped for the next: target remote 127.0.0.1:{}",
                             connection_.port()));
    attach(true);
  }
  refetching_ = target_.resume();
  sigio_clock_.reset();
  if (session_->mode() == Session::Mode::kKilled)
    machine_.stop(exit_status::kSignal + SIGKILL, "killed by gdb");
  if (session_->mode() >= Session::Mode::kDetached) connection_.close();
  // A wait of the guest that this has broken into would go on.
  if (machine_.stopping() && moment == Moment::kWithinInstruction)
    throw RunError(exit_status::kSignal + SIGKILL, "killed by gdb");
  serving_ = false;
  if (!machine_.stopping()) hear(false);
}

}  // namespace seg286::gdb
