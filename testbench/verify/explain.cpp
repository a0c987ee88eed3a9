// SPDX-License-Identifier: MIT
#include "testbench/verify/explain.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "testbench/verify/compare.hpp"

namespace seg286::verify {
namespace {

constexpr size_t kClocksBefore = 10;
constexpr size_t kClocksAfter = 6;
constexpr size_t kDifferencesShown = 12;

std::string describe_clock(const std::vector<Clock>& clocks, size_t i) {
  if (i >= clocks.size()) return "";
  const Clock& clock = clocks[i];
  if (clock.tstate == TState::kTs) {
    return fmt::format("Ts {:4} {:06X} {:3} {}", name_of(clock.status), clock.address, clock.bhe ? "BHE" : "",
                       clock.lock ? "LOCK" : "");
  }
  if (clock.tstate != TState::kTc) return clock.tstate == TState::kTi ? "Ti" : "Th";
  const uint16_t lanes = i > 0 ? clocks[i - 1].lanes() : 0;
  const auto lane = [&](unsigned shift) {
    return (lanes >> shift & 1U) != 0 ? fmt::format("{:02X}", clock.data >> shift & 0xFFU) : "..";
  };
  return "Tc        " + lane(8) + lane(0);
}

std::string describe_inside(const Replay& ours, size_t i) {
  constexpr std::array<const char*, 5> kActivities = {"", " waits for an instruction", " waits for data",
                                                      " waits for the bus", " halted"};
  if (i >= ours.inside.size()) return "";
  const auto [activity, upc] = ours.inside[i];
  return fmt::format("{:03X}{}", upc, kActivities.at(static_cast<size_t>(activity)));
}

// What the two sides are called.
struct Sides {
  const char* expected;
  const char* actual;
};

std::string describe_state(const std::vector<StateDifference>& differences, uint16_t defined_flags,
                           Sides sides) {
  std::string text;
  for (size_t i = 0; i < std::min(differences.size(), kDifferencesShown); ++i) {
    const auto& [name, address, expected, ours] = differences[i];
    const int digits = name.empty() ? 2 : 4;
    text += fmt::format("  {}: {} {}, {} {:0{}X}", name.empty() ? fmt::format("[{:06X}]", address) : name,
                        sides.expected, expected ? fmt::format("{:0{}X}", *expected, digits) : "not written",
                        sides.actual, ours, digits);
    if (name == reg::kNames[reg::kFlags]) text += fmt::format(" (defined: {:04X})", defined_flags);
    text += '\n';
  }
  if (differences.size() > kDifferencesShown) {
    text += fmt::format("  and {} more bytes or registers\n", differences.size() - kDifferencesShown);
  }
  return text;
}

std::string describe_system(const SystemState& system) {
  std::string text = fmt::format("          MSW={:04X} LDTR={:04X} TR={:04X}; base/limit/access:", system.msw,
                                 system.ldtr, system.tr);
  for (size_t i = 0; i < kCacheNames.size(); ++i) {
    const auto& [base, limit, access] = system.caches[i];
    text += fmt::format("{} {}={:06X}/{:04X}/{:02X}", i % 4 == 0 ? "\n         " : "", kCacheNames[i], base,
                        limit, access);
  }
  return text + '\n';
}

std::string describe_test(const Trace& trace) {
  std::string text = "  before:";
  for (size_t i = 0; i < reg::kCount; ++i)
    text += fmt::format(" {}={:04X}", reg::kNames[i], trace.initial[i]);
  text += '\n';
  if (trace.protected_mode) text += describe_system(trace.initial_system);
  if (trace.exception) {
    text += fmt::format("  the {} took vector {}{}\n", trace.provenance ? "model" : "chip", *trace.exception,
                        trace.error_code ? fmt::format(" with error code {:04X}", *trace.error_code) : "");
  }
  if (!trace.provenance) return text;
  text += fmt::format("  evidence: {} for the state, {} for the clocks\n", trace.provenance->state_evidence,
                      trace.provenance->cycle_evidence);
  for (const std::string& assumption : trace.provenance->assumptions)
    text += fmt::format("  assumed: {}\n", assumption);
  return text;
}

}  // namespace

std::string explain(const Trace& trace, const Replay& ours, uint16_t defined_flags, Detail detail) {
  const bool outside = ours.inside.empty();
  const Sides sides = {trace.provenance ? "model" : "silicon", outside ? "yours" : "ours"};
  std::string text = describe_test(trace);
  if (!ours.trouble.empty()) text += fmt::format("  {} core {}\n", outside ? "your" : "our", ours.trouble);
  text += describe_state(Comparison(trace, ours, 0xFFFF).state_differences(), defined_flags, sides);

  const bool every_clock = detail == Detail::kEveryClock;
  const auto difference = Comparison(trace, ours, defined_flags).first_differing_clock();
  if (detail == Detail::kState || (!difference && !every_clock)) return text;
  size_t first = 0;
  size_t end = std::max(trace.clocks.size(), ours.clocks.size());
  if (difference) {
    text += fmt::format("  first differing clock: {} ({} takes {} clocks, {} {})\n", *difference,
                        sides.expected, trace.clocks.size(), sides.actual, ours.clocks.size());
  }
  if (difference && (!every_clock || !ours.ended)) end = std::min(end, *difference + kClocksAfter);
  if (difference && !every_clock) first = *difference - std::min(*difference, kClocksBefore);
  text += fmt::format("    clock  {:25} {:25} {}\n", sides.expected, sides.actual,
                      outside ? "" : "micro-instruction");
  for (size_t i = first; i < end; ++i) {
    text += fmt::format("  {} {:5}  {:25} {:25} {}\n", difference == i ? '>' : ' ', i,
                        describe_clock(trace.clocks, i), describe_clock(ours.clocks, i),
                        describe_inside(ours, i));
  }
  return text;
}

}  // namespace seg286::verify
