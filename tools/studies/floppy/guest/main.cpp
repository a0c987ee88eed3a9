// SPDX-License-Identifier: MIT
// Runs the lab's experiments on this machine, and prints each result beside the model's.
#include <seg286/far_ptr.hpp>

#include "tools/studies/floppy/guest/console.hpp"
#include "tools/studies/floppy/records.hpp"

namespace seg286::study::lab {
namespace {

using text::print;
using text::print_decimal;

constexpr uint16_t kTrials = 64;
constexpr uint32_t kTicksPerTenMilliseconds = 11932;
constexpr far_ptr<Header> kRunning(kSegment, 0);

template <class T>
far_ptr<const T> on_disk(uint16_t offset) {
  return {code_selector(), static_cast<uint16_t>(kOffsetOnDisk + offset)};
}

// In real mode a 286 keeps the top four flags clear.
bool is_286() {
  uint16_t flags = 0x7202;
  asm volatile("pushf\npush %0\npopf\npushf\npop %0\npopf" : "+r"(flags));
  return (flags & 0xF000U) == 0;
}

// After a reset the processor fetches from the top of its 16 MiB.
void open_a20() {
  const auto put = [](uint16_t port, uint8_t byte) {
    for (uint16_t patience = 0xFFFF; patience != 0 && (in8(0x64) & 2U) != 0;) --patience;
    out8(port, byte);
  };
  asm volatile("cli");
  put(0x64, 0xD1);
  put(0x60, 0xDF);
  put(0x64, 0xFF);
  asm volatile("sti");
}

void run(uint16_t experiment) {
  far_copy(kRunning, on_disk<Header>(0), on_disk<Header>(0)->size);
  kRunning->chosen = experiment;
  kRunning->groups = kMostGroups;
  kRunning->trials = kTrials;
  // A BIOS may mask every interrupt on the way back.
  const uint8_t master = in8(0x21), slave = in8(0xA1);
  asm volatile("call %0:0" : : "i"(kSegment) : "memory");
  out8(0x21, master);
  out8(0xA1, slave);
}

// The sum of the three groups in the middle.
uint16_t count_ticks(uint16_t experiment) {
  run(experiment);
  uint16_t sorted[kMostGroups];
  for (uint16_t filled = 0; filled < kMostGroups; ++filled) {
    const uint16_t ticks = kRunning->ticks[filled];
    uint16_t at = filled;
    for (; at != 0 && sorted[at - 1] > ticks; --at) sorted[at] = sorted[at - 1];
    sorted[at] = ticks;
  }
  return sorted[kMostGroups / 2 - 1] + sorted[kMostGroups / 2] + sorted[kMostGroups / 2 + 1];
}

// For the two times whose error would enter every result.
uint16_t count_ticks_closely(uint16_t experiment) {
  constexpr uint16_t kRuns = 4;
  uint32_t sum = kRuns / 2;
  for (uint16_t done = 0; done < kRuns; ++done) sum += count_ticks(experiment);
  return sum / kRuns;
}

uint16_t distance(uint16_t left, uint16_t right) { return left > right ? left - right : right - left; }

void print_name(uint16_t experiment) {
  for (far_ptr<const char> at = on_disk<char>(experiment + sizeof(Experiment)); *at != 0; ++at)
    text::put(*at);
}

void print_outcome(const Outcome& outcome) {
  constexpr const char* kNames[] = {"#DF", "#MP", "#TS", "#NP", "#SS", "#GP"};
  if (outcome.vector == kShutdown) return print("shutdown");
  if (outcome.vector == kNoFault) {
    print("no fault");
  } else if (outcome.error_code == kNoErrorCode) {
    print("INT ");
    print_decimal(outcome.vector);
  } else {
    print(kNames[outcome.vector - 8]);
    print("(");
    text::print_hex(outcome.error_code);
    print(")");
  }
  if (outcome.has_value == 0) return;
  print(" ");
  text::print_hex(outcome.value);
}

class Report {
 public:
  // False if the 8254 cannot be used.
  bool calibrate() {
    baseline_ticks_ = count_ticks_closely(at_);
    advance();
    gauge_ticks_ = count_ticks_closely(at_) - baseline_ticks_;
    gauge_clocks_ = expected_.clocks[0];
    if (static_cast<int16_t>(gauge_ticks_) < 100) return false;
    advance();
    const uint16_t tenths = measure();
    for (uint16_t waits = 1; waits < kWaitStates; ++waits) {
      if (distance(tenths, 10 * expected_.clocks[waits]) < distance(tenths, 10 * expected_.clocks[waits_]))
        waits_ = waits;
    }
    print("This machine: ");
    print_decimal(rounded(gauge_clocks_ * kTicksPerTenMilliseconds * 3 * kTrials / 100), 0, 2);
    print(" MHz. Wait states: ");
    print_decimal(waits_);
    print(" (PUSHA and POPA take ");
    print_decimal(tenths, 0, 1);
    print(" clocks, ours ");
    print_decimal(expected_.clocks[waits_]);
    print(").\n");
    advance();
    return true;
  }

  void timings(bool protected_mode) {
    print(protected_mode ? "Clocks in protected mode" : "Clocks in real mode");
    console::move_to(26);
    print("here ours");
    console::move_to(66);
    print("here ours\n");
    for (; expected_.kind == kTiming && (expected_.protected_mode != 0) == protected_mode; advance()) {
      const uint16_t tenths = measure(), predicted = expected_.clocks[waits_];
      const int left = console::column() == 0 ? 0 : 40;
      console::move_to(left);
      print_name(at_);
      console::move_to(left + 24);
      const bool completed = kRunning->outcome.vector == kNoFault;
      if (completed) {
        print_decimal(tenths, 6, 1);
      } else {
        print(" fault");
      }
      print_decimal(predicted, 5);
      judge(completed && distance(tenths, 10 * predicted) <= 5);
      if (left != 0) print("\n");
    }
    print(console::column() == 0 ? "\n" : "\n\n");
  }

  void points() {
    print("Behaviour (numbers in hexadecimal)");
    console::move_to(47);
    print("here            ours\n");
    for (; at_ != 0; advance()) {
      run(at_);
      const Outcome seen = kRunning->outcome, &ours = expected_.outcome;
      print_name(at_);
      console::move_to(47);
      print_outcome(seen);
      console::move_to(63);
      print_outcome(ours);
      judge(seen.vector == ours.vector && seen.error_code == ours.error_code && seen.value == ours.value);
      print("\n");
    }
  }

  void sum_up() const {
    print("\nDone: ");
    print_decimal(differences_);
    print(" of ");
    print_decimal(results_);
    print(" results differ from ours.\n");
  }

 private:
  void advance() {
    at_ = expected_.next;
    expected_ = *on_disk<Experiment>(at_);
  }

  [[nodiscard]] uint16_t rounded(uint32_t dividend) const {
    return (dividend + gauge_ticks_ / 2) / gauge_ticks_;
  }

  // In tenths of a clock.
  [[nodiscard]] uint16_t measure() const {
    const uint16_t ticks = count_ticks(at_);
    return ticks < baseline_ticks_ ? 0 : rounded(uint32_t{10} * gauge_clocks_ * (ticks - baseline_ticks_));
  }

  void judge(bool agrees) {
    ++results_;
    if (agrees) return;
    ++differences_;
    print(" *");
  }

  uint16_t at_ = on_disk<Header>(0)->first;
  Experiment expected_ = *on_disk<Experiment>(at_);
  uint16_t baseline_ticks_ = 0, gauge_ticks_ = 0, gauge_clocks_ = 0, waits_ = 0;
  uint16_t results_ = 0, differences_ = 0;
};

}  // namespace

extern "C" void boot_main() {
  console::open();
  print("seg286: this machine beside our model of the 80286. A star marks a difference.\n");
  if (!is_286()) return print("This processor is not an 80286.\n");
  open_a20();
  Report report;
  if (!report.calibrate()) return print("Counter 2 of the 8254 does not follow its gate.\n");
  print("\n");
  report.timings(false);
  report.timings(true);
  report.points();
  report.sum_up();
}

}  // namespace seg286::study::lab
