// SPDX-License-Identifier: MIT
#include "tools/studies/guest_run.hpp"

#include <fmt/core.h>

#include <stdexcept>
#include <utility>

#include "sc_models/board/board.hpp"
#include "sc_models/xenix/kernel_options.hpp"
#include "support/data_dir.hpp"
#include "tools/boot/real_xenix.hpp"
#include "tools/inspect/call_recorder.hpp"
#include "tools/run/checker.hpp"

namespace seg286::study {
namespace {

constexpr std::uint16_t kMarker = 0xDB87;  // XCHG BX,BX
constexpr std::uint64_t kMostGuestClocks = 1000000000;

class LapTimer : public Probe {
 public:
  [[nodiscard]] Interest interest() const override { return {event::kRetire}; }

  void on_events(Machine& machine, std::uint16_t /*events*/) override {
    if (machine.core().cpl() != 3) return;
    const CpuState state = machine.core().state();
    const std::uint32_t address = state.segments[kCs].base + state.ip;
    const bool at_marker = machine.read_word(address) == kMarker;
    // An interrupt has returned to a marker that was counted.
    if (std::exchange(last_address_, address) == address && at_marker) return;
    if (std::exchange(at_first_marker_, false)) start_ = machine.core().counters();
    if (!at_marker) return;
    if (start_) {
      laps.back().cost = machine.core().counters() - *std::exchange(start_, std::nullopt);
      hold_back_interrupts(false);
    } else {
      laps.emplace_back();
      at_first_marker_ = true;
      hold_back_interrupts(true);
    }
  }

  void on_halt(Machine& /*machine*/, const BusCycle& /*cycle*/) override { hold_back_interrupts(false); }

  void on_record(const inspect::CallRecord& call) {
    if (start_) laps.back().calls.push_back(call);
  }

  std::vector<Lap> laps;
  std::function<void(bool)> hold_back_interrupts = [](bool /*held*/) {};

 private:
  std::uint32_t last_address_ = 0;
  bool at_first_marker_ = false;
  std::optional<Counters> start_;
};

std::vector<Lap> laps_of(const LapTimer& timer, const RunResult& result, std::size_t laps) {
  if (result.status != 0 || timer.laps.size() != laps) {
    throw std::runtime_error(fmt::format("its program ended with status {} after {} of {} measurements. {}",
                                         result.status, timer.laps.size(), laps, result.message));
  }
  return timer.laps;
}

}  // namespace

std::vector<Lap> run_guest(const std::string& name, const std::vector<std::string>& arguments,
                           std::size_t laps, unsigned wait_states, const std::string& entry) {
  // The program's path is on its stack, so a longer one could change the figures.
  std::filesystem::current_path(data_dir() / "studies");
  RunSettings settings;
  settings.kernel.program = name;
  settings.kernel.arguments = arguments;
  set_kernel_option(settings.kernel, "entry", entry);
  settings.board.memory_wait_states = settings.board.io_wait_states = wait_states;
  settings.max_clocks = kMostGuestClocks;

  Board board(settings);
  LapTimer timer;
  inspect::CallRecorder calls([&](const inspect::CallRecord& call) { timer.on_record(call); });
  const std::unique_ptr<Probe> checker = make_checker();
  board.attach(*checker);
  board.attach(timer);
  board.attach(calls);
  return laps_of(timer, board.run(), laps);
}

std::vector<Lap> run_on_real_kernel(const std::string& floppy, const std::string& name,
                                    const std::vector<std::vector<std::string>>& runs, unsigned wait_states) {
  std::vector<boot::Job> jobs;
  jobs.reserve(runs.size());
  for (const auto& arguments : runs) jobs.push_back({data_dir() / "studies" / name, arguments});
  BoardSettings timing;
  timing.memory_wait_states = timing.io_wait_states = wait_states;
  LapTimer timer;
  inspect::CallRecorder calls([&](const inspect::CallRecord& call) { timer.on_record(call); });
  const boot::XenixRun run = boot::run_on_xenix(floppy, jobs, timing, [&](Board& board, AtBoard& at) {
    timer.hold_back_interrupts = [&at](bool held) { at.hold_back_interrupts(held); };
    board.attach(timer);
    board.attach(calls);
  });
  return laps_of(timer, run.result, runs.size());
}

}  // namespace seg286::study
