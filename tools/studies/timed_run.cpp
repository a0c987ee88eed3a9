// SPDX-License-Identifier: MIT
#include "tools/studies/timed_run.hpp"

#include <fmt/core.h>

#include <functional>
#include <limits>
#include <optional>
#include <utility>

#include "sc_models/board/motherboard.hpp"
#include "tools/inspect/names.hpp"

namespace seg286::study {
namespace {

constexpr std::uint16_t kEntry = Stage::kOrigin + 4;
constexpr std::uint32_t kStageBytes = Stage::kBase + 0x10000;
constexpr unsigned kNopClocks = 3;
// Longer than the decoder takes to empty the prefetch queue.
constexpr unsigned kQuietClocks = 16;

std::uint16_t word_in(const std::vector<std::uint8_t>& code, std::size_t at) {
  return code[at] | code[at + 1] << 8U;
}

// Holds the WAIT with BUSY until the queues are full, and then takes the time.
class Stopwatch {
 public:
  Stopwatch(const std::vector<std::uint8_t>& code, const Conditions& conditions, std::uint64_t max_clocks,
            std::function<void(bool)> set_busy)
      : start_(word_in(code, 0)),
        done_(word_in(code, 2)),
        max_clocks_(max_clocks),
        set_busy_(std::move(set_busy)),
        timing_{conditions, 0, {}} {}

  // In each clock, or only in those with an event; and before on_clock().
  void on_events(const Core& core) {
    if (finished()) return;
    if ((core.events() & event::kFault) != 0) {
      throw SnippetError(fmt::format("the instruction at offset {:#x} of its code raised {} (vector {})",
                                     static_cast<std::uint16_t>(core.ip() - kEntry - 1),
                                     inspect::fault_mnemonic(core.vector()), core.vector()));
    }
    const bool retired = (core.events() & event::kRetire) != 0;
    if (phase_ == Phase::kPreparing && (core.events() & event::kBoundary) != 0 && core.state().ip == start_) {
      enter(Phase::kFilling);
      set_busy_(true);
    } else if (phase_ == Phase::kReleased && retired && core.ip() == start_) {
      enter(Phase::kTimed);
      before_ = core.counters();
    } else if (phase_ == Phase::kTimed && retired && core.ip() == done_) {
      enter(Phase::kDraining);
      timing_.clocks = core.counters().clocks() - before_.clocks() - kNopClocks;
    }
  }

  void on_clock(const Core& core, std::uint64_t clock) {
    if (finished()) return;
    if (core.activity() == Activity::kHalted) throw SnippetError("it reached HLT, or an INT with no handler");
    if (clock >= max_clocks_) {
      throw SnippetError(fmt::format("it did not reach its end in {} clocks (--max-clocks)", max_clocks_));
    }
    if (phase_ != Phase::kFilling && phase_ != Phase::kDraining) return;
    const bool quiet =
        phase_ == Phase::kFilling ? core.tstate() == TState::kTi : core.posted_write().size == 0;
    if (core.tstate() != TState::kTh) quiet_clocks_ = quiet ? quiet_clocks_ + 1 : 0;
    if (quiet_clocks_ <= kQuietClocks) return;
    if (phase_ == Phase::kFilling) {
      enter(Phase::kReleased);
      set_busy_(false);
    } else {
      enter(Phase::kFinished);
      timing_.counters = core.counters() - before_;
    }
  }

  [[nodiscard]] bool finished() const { return phase_ == Phase::kFinished; }
  [[nodiscard]] const Timing& timing() const { return timing_; }

 private:
  enum class Phase : std::uint8_t { kPreparing, kFilling, kReleased, kTimed, kDraining, kFinished };

  void enter(Phase phase) {
    phase_ = phase;
    quiet_clocks_ = 0;
  }

  std::uint16_t start_, done_;
  std::uint64_t max_clocks_;
  std::function<void(bool)> set_busy_;
  Phase phase_ = Phase::kPreparing;
  unsigned quiet_clocks_ = 0;
  Counters before_;
  Timing timing_;
};

// Sets the stage's registers as soon as the processor is out of reset.
class StopwatchProbe : public Probe {
 public:
  StopwatchProbe(Stopwatch& watch, const CpuState& start) : watch_(watch), start_(start) {}

  [[nodiscard]] Interest interest() const override {
    return {event::kBoundary | event::kFault, false, false, true};
  }
  void on_events(Machine& machine, std::uint16_t /*events*/) override {
    note_failure([&] { watch_.on_events(machine.core()); });
  }
  void on_clock(Machine& machine) override {
    if (machine.clock() == 0) machine.restart(start_);
    note_failure([&] { watch_.on_clock(machine.core(), machine.clock()); });
    if (watch_.finished() || failure_) machine.stop(0, "");
  }

  // Kept apart from the run's own result, which tells of files and signals.
  [[nodiscard]] const std::optional<SnippetError>& failure() const { return failure_; }

 private:
  void note_failure(const std::function<void()>& action) {
    try {
      if (!failure_) action();
    } catch (const SnippetError& error) {
      failure_ = error;
    }
  }

  std::optional<SnippetError> failure_;
  Stopwatch& watch_;
  CpuState start_;
};

}  // namespace

Timing time_on_bench(const std::vector<std::uint8_t>& code, const Conditions& conditions,
                     std::uint64_t max_clocks) {
  Bench bench;
  Stage stage(bench, conditions, kEntry, word_in(code, 2));
  bench.load(Stage::kBase + Stage::kOrigin, code);
  bench.hooks().wait_states = [&](const BusCycle& /*cycle*/) { return conditions.wait_states; };
  Stopwatch watch(code, conditions, max_clocks, [&](bool busy) {
    if (!busy) stage.set_accessed_bits();
    bench.core().set_busy(busy);
  });
  for (; !watch.finished(); bench.step()) {
    watch.on_events(bench.core());
    watch.on_clock(bench.core(), bench.clock());
  }
  return watch.timing();
}

Timing time_on_board(const std::vector<std::uint8_t>& code, const Conditions& conditions,
                     RunSettings settings, const std::vector<RunExtension*>& observers) {
  if (settings.board.memory_size < kStageBytes) throw SnippetError("a snippet needs 128 KiB of memory");
  Bench bench;
  const Stage stage(bench, conditions, kEntry, word_in(code, 2));
  bench.load(Stage::kBase + Stage::kOrigin, code);

  // The stopwatch has the limit, and its own words for it.
  const std::uint64_t max_clocks =
      std::exchange(settings.max_clocks, std::numeric_limits<std::uint64_t>::max());
  settings.end_at_halt = false;
  settings.rom.assign(kRomSize, 0xFF);
  settings.make_board = [](RunSettings own) { return std::make_unique<Motherboard>(std::move(own)); };
  for (RunExtension* observer : observers) observer->configure(settings);
  Board board(settings);
  Machine& machine = board.machine();
  machine.write_memory(0, &bench.memory()[0], kStageBytes);
  const Line busy_line = board.wiring().line(Wiring::Input::kBusy);
  Stopwatch watch(code, conditions, max_clocks, [&](bool busy) {
    for (const std::uint32_t address : busy ? std::vector<std::uint32_t>() : stage.access_bytes()) {
      const std::uint8_t access =
          stage.with_accessed_bit(static_cast<std::uint8_t>(machine.read_word(address)));
      machine.write_memory(address, &access, 1);
    }
    busy_line(busy);
  });
  StopwatchProbe probe(watch, bench.core().state());
  for (RunExtension* observer : observers) observer->attach(board);
  board.attach(probe);
  const RunResult result = board.run();
  if (!result.message.empty()) throw RunError(result.status, result.message);
  if (const auto& failure = probe.failure()) throw SnippetError(failure->what());
  return watch.timing();
}

}  // namespace seg286::study
