// SPDX-License-Identifier: MIT
// Draws a descriptor load clock by clock: the bus, the execution unit and the register's cache.
#include <fmt/core.h>

#include <algorithm>

#include "sc_models/cpu/names.hpp"
#include "tools/inspect/names.hpp"
#include "tools/inspect/svg.hpp"
#include "tools/inspect/text.hpp"
#include "tools/report/pictures.hpp"

namespace seg286::inspect {
namespace {

class TimingDiagram {
 public:
  explicit TimingDiagram(const CapturedLoad& load)
      : load_(load),
        end_(load.first_clock + load.samples.size()),
        column_(std::max(kLeastColumn, kWidth / static_cast<double>(load.samples.size()))) {}

  std::string draw() {
    draw_frame();
    for (const ClockSample& sample : load_.samples) draw_sample(sample);
    for (const BusCycle& cycle : load_.cycles) draw_cycle(cycle);
    draw_activity();
    draw_cache(load_.first_clock, load_.load_clock, load_.before, kPlain);
    draw_cache(load_.load_clock, end_, load_.after, kPalette[2]);
    return svg_.finish(x(end_) + 8, y(kRows), "Timing of " + load_.instruction);
  }

 private:
  enum Row : std::uint8_t {
    kCount,
    kClock,
    kState,
    kCycle,
    kAddress,
    kData,
    kLock,
    kUnit,
    kSelector,
    kBase,
    kLimit,
    kRows
  };
  static constexpr double kLeft = 112, kWidth = 872, kLeastColumn = 26, kRowHeight = 28, kBand = 20;
  static constexpr const char* kPlain = "#e6e9ed";
  static constexpr const char* kInk = "#1b1f24";

  [[nodiscard]] double x(std::uint64_t clock) const {
    return kLeft +
           column_ * static_cast<double>(std::clamp(clock, load_.first_clock, end_) - load_.first_clock);
  }
  static double y(Row row) { return 4 + kRowHeight * row; }

  // Over the clocks from `first` up to `end`. What does not fit is left to the tip.
  void band(Row row, std::uint64_t first, std::uint64_t end, const char* fill, const std::string& words,
            const std::string& tip = "") {
    if (x(end) <= x(first)) return;
    svg_.box(x(first) + 1, y(row), x(end) - x(first) - 2, kBand, fill, tip.empty() ? words : tip);
    svg_.label(x(first), y(row) + kBand / 2, x(end) - x(first), words);
  }

  void draw_frame() {
    const std::string name = segment_name(load_.segment);
    const std::array<std::string, kRows> titles{
        "clock", "",          "T-state", "bus cycle",    "A23-0",        "data",
        "LOCK#", "execution", name,      name + " base", name + " limit"};
    for (std::size_t row = 0; row < titles.size(); ++row) {
      svg_.text(kLeft - 10, y(static_cast<Row>(row)) + kBand / 2, titles[row], Svg::Anchor::kEnd);
    }
    for (std::uint64_t clock = load_.first_clock; clock <= end_; ++clock) {
      const bool edge = clock == load_.first_clock || clock == load_.end_clock;
      svg_.line(x(clock), y(kClock) - 4, x(clock), y(kRows) - 4, edge ? "#666" : "#eee");
    }
  }

  // A level that holds from `from` to `to`, with the edge that leads to it.
  void level(Row row, double from, double to, bool high, bool edge) {
    if (edge) svg_.line(from, y(row) + 2, from, y(row) + kBand - 2, kInk);
    const double height = y(row) + (high ? 2 : kBand - 2);
    svg_.line(from, height, to, height, kInk);
  }

  void draw_sample(const ClockSample& sample) {
    constexpr std::array<const char*, 4> kStates{"Ti", "Ts", "Tc", "Th"};
    const double left = x(sample.clock);
    const std::size_t index = sample.clock - load_.first_clock;
    if (sample.clock < load_.end_clock)
      svg_.label(left, y(kCount) + kBand / 2, column_, std::to_string(index + 1));
    level(kClock, left, left + column_ / 2, true, true);
    level(kClock, left + column_ / 2, left + column_, false, true);
    band(kState, sample.clock, sample.clock + 1, sample.tstate == TState::kTi ? "none" : kPlain,
         kStates[static_cast<std::size_t>(sample.tstate)]);
    level(kLock, left, left + column_, !sample.lock,
          index != 0 && load_.samples[index - 1].lock != sample.lock);
  }

  void draw_cycle(const BusCycle& cycle) {
    const char* system_fill = kPalette[cycle.is_write() ? 1 : 0];
    const char* other_fill = cycle.status == BusStatus::kFetch ? kPlain : kPalette[3];
    const char* fill = cycle.system ? system_fill : other_fill;
    const std::uint64_t end = cycle.clock + 2 + cycle.wait_states;
    band(kCycle, cycle.clock, end, fill, cycle_name(cycle), load_.purpose(cycle));
    band(kAddress, cycle.clock, end, fill, fmt::format("{:06x}", cycle.address));
    band(kData, cycle.clock, end, fill, fmt::format("{:0{}x}", cycle.value(), 2 * cycle.size()));
  }

  void draw_activity() {
    constexpr std::array<const char*, 5> kWords{"work", "fetch", "read", "bus", "halt"};
    constexpr std::array<const char*, 5> kTips{"works", "waits for the instruction", "waits for read data",
                                               "waits for the bus", "halted"};
    const std::vector<ClockSample>& samples = load_.samples;
    for (auto first = samples.begin(); first != samples.end();) {
      const auto end = std::find_if(first, samples.end(), [&](const ClockSample& sample) {
        return sample.activity != first->activity;
      });
      const auto kind = static_cast<std::size_t>(first->activity);
      band(kUnit, first->clock, first->clock + (end - first), kind == 0 ? kPlain : kPalette[4], kWords[kind],
           kTips[kind]);
      first = end;
    }
  }

  void draw_cache(std::uint64_t first, std::uint64_t end, const SegmentState& cache, const char* fill) {
    band(kSelector, first, end, fill, fmt::format("{:04x}", cache.selector));
    band(kBase, first, end, fill, fmt::format("{:06x}", cache.base));
    band(kLimit, first, end, fill, fmt::format("{:04x}", cache.limit));
  }

  const CapturedLoad& load_;
  std::uint64_t end_;
  double column_;
  Svg svg_;
};

}  // namespace

std::string draw_timing_diagram(const CapturedLoad& load) { return TimingDiagram(load).draw(); }

}  // namespace seg286::inspect
