// SPDX-License-Identifier: MIT
#include "tools/inspect/crash_watch.hpp"

#include <fmt/core.h>

#include <array>

#include "syscalls/table.hpp"

namespace seg286::inspect {

std::string signal_name(int number) {
  constexpr std::array<const char*, 18> kNames{"",    "HUP",  "INT",  "QUIT", "ILL",  "TRAP",
                                               "IOT", "EMT",  "FPE",  "KILL", "BUS",  "SEGV",
                                               "SYS", "PIPE", "ALRM", "TERM", "USR1", "USR2"};
  const auto index = static_cast<std::size_t>(number);
  return fmt::format("signal {}", number) +
         (index < kNames.size() ? fmt::format(" (SIG{})", kNames[index]) : "");
}

Probe::Interest CrashWatch::interest() const {
  Interest interest = CallFollower::interest();
  interest.events |= faults_.interest().events;
  interest.system_calls = true;
  return interest;
}

void CrashWatch::on_events(Machine& machine, std::uint16_t events) {
  CallFollower::on_events(machine, events);
  faults_.on_events(machine, events);
  if ((events & event::kBoundary) != 0 && machine.core().cpl() == 3) {
    if (!first_process_ && !machine.settings().kernel.program.empty()) first_process_ = process();
    unrecovered_.erase(process());
  }
  const std::optional<Site> faulting = site();
  if ((events & event::kFault) == 0 || !faulting) return;
  const Place place = code().place(*faulting);
  const auto place_of = [&](std::uint16_t /*selector*/, std::uint16_t /*ip*/, unsigned /*cpl*/) {
    return place.symbol().empty() ? "" : " in " + place.symbol();
  };
  Crash crash{process(), faults_.describe(place_of), machine.core().state(), {place}};
  add_callers(crash, false);
  if (machine.core().cpl() == 3 && process() != 0) unrecovered_[process()] = crash;
  latest_ = std::move(crash);
}

void CrashWatch::on_call_entry(Machine& /*machine*/, const SystemCall& call) {
  if (call.process == first_process_ && sys::CallNumber{call.number} == sys::CallNumber::kExit)
    exited_ = true;
}

// A board that resets the processor at a shutdown goes on.
void CrashWatch::on_halt(Machine& machine, const BusCycle& cycle) {
  shut_down_ = cycle.is_shutdown() && machine.stopping();
}

std::optional<int> CrashWatch::fatal_signal(const RunResult& result) const {
  if (!first_process_ || exited_ || !result.message.empty() || result.status <= exit_status::kSignal)
    return std::nullopt;
  return result.status - exit_status::kSignal;
}

std::vector<Crash> CrashWatch::crashes(const RunResult& result) {
  std::vector<Crash> all;
  std::map<std::uint16_t, Crash> others = unrecovered_;
  if (shut_down_ && latest_) {
    all.push_back(*latest_);
    all.back().cause = "The processor shut down after: " + latest_->cause;
  } else if (const std::optional<int> signal = fatal_signal(result)) {
    const std::uint16_t first = first_process_.value_or(0);
    const auto fault = others.extract(first);
    Crash& crash = all.emplace_back(fault ? fault.mapped() : Crash{first, "", {}, {}});
    crash.cause = "Killed by " + signal_name(*signal) + (fault ? ": " + crash.cause : "");
    if (!fault) add_callers(crash, true);
  }
  // The kernel may still have been dealing with this one.
  if (!result.message.empty()) others.erase(process());
  for (const auto& [id, crash] : others) all.push_back(crash);
  return all;
}

void CrashWatch::add_callers(Crash& crash, bool only_ring3) {
  constexpr std::size_t kMostCallers = 40;
  const std::vector<Frame>& stack = frames_of(crash.process);
  for (auto frame = stack.rbegin(); frame != stack.rend() && crash.stack.size() < kMostCallers; ++frame) {
    if (!only_ring3 || frame->caller_ring == 3) crash.stack.push_back(code().place(frame->caller));
  }
}

}  // namespace seg286::inspect
