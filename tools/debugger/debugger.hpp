// SPDX-License-Identifier: MIT
// The probe behind `--gdb`. The board stands still inside one of its hooks for as long as GDB has it stopped,
// so looking changes no clock count.
#pragma once

#include <ctime>
#include <optional>

#include "tools/debugger/connection.hpp"
#include "tools/debugger/machine_target.hpp"
#include "tools/inspect/crash_watch.hpp"

namespace seg286::gdb {

class Debugger : public inspect::CrashWatch {
 public:
  // The first stop is at the first instruction of all with `from_reset`, and otherwise at the first in
  // ring 3.
  Debugger(Machine& machine, std::uint16_t port, bool from_reset);
  ~Debugger() override;

  [[nodiscard]] Interest interest() const override;
  void on_start(Machine& machine) override;
  void on_bus_cycle(Machine& /*machine*/, const BusCycle& cycle) override { target_.on_bus_cycle(cycle); }
  void on_events(Machine& machine, std::uint16_t events) override;
  void on_poll(Machine& machine) override;
  void on_finish(Machine& machine, const RunResult& result) override;

 private:
  using Moment = MachineTarget::Moment;

  void on_boundary(bool retired);
  void on_fault();
  void on_sigio();
  void wait_while_halted();

  bool attach(bool wait);
  void hear(bool wait);
  [[nodiscard]] bool stop_wanted() const;
  void stop_at_once();
  void stop(const Stop& reason, const CpuState& state, Moment moment);

  Machine& machine_;
  Connection connection_;
  MachineTarget target_;
  std::optional<Session> session_{std::in_place, target_};
  bool may_stop_;
  bool greeting_ = false;  // GDB has attached, and gets its first answer when the board has stopped.
  bool listening_ = true;
  bool serving_ = false;  // SIGIO is then only a part of the conversation.
  bool refetching_ = false;
  bool boundary_since_poll_ = true;
  std::optional<std::uint64_t> sigio_clock_;
  std::optional<timer_t> reminder_;
};

}  // namespace seg286::gdb
