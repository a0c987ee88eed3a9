// SPDX-License-Identifier: MIT
// The options that disturb a run from outside: interrupts, random wait states and random HOLDs.
#include "sc_models/run/run_extension.hpp"
#include "support/cli/printed_number.hpp"
#include "tools/run/config.hpp"

namespace seg286 {
namespace {

Stimulus::Interrupt parse_interrupt(const std::string& text) {
  const std::size_t colon = text.find(':');
  if (colon == std::string::npos)
    throw cli::UsageError("'" + text + "' is not CLOCK:VECTOR, as in 5000:0x20");
  return {
      cli::parse_number(text.substr(0, colon)),
      static_cast<std::uint8_t>(cli::parse_printed_number("--intr", text.substr(colon + 1), 0, 255).value)};
}

class StimulusExtension : public RunExtension {
 public:
  void declare(cli::Options& options) override {
    options.custom(
        "--intr", "CLOCK:VECTOR",
        [this](const std::string& text) { stimulus_.interrupts.push_back(parse_interrupt(text)); },
        "Raise INTR at that clock, until it is acknowledged with that vector; may be repeated");
    options.custom(
        "--nmi", "CLOCK",
        [this](const std::string& text) { stimulus_.nmis.push_back(cli::parse_number(text)); },
        "Pulse NMI at that clock; may be repeated");
    options.number("--random-waits", "N", stimulus_.random_wait_states,
                   "Give each bus cycle up to N more wait states, at random", 0, kMaxWaitStates);
    options.number("--random-holds", "N", stimulus_.random_hold_gap,
                   "Take the bus for 1 to 16 clocks at random, N clocks apart on average", 1);
    options.number("--seed", "N", stimulus_.seed, "For the two random options; 1 by default");
  }

  void configure(RunSettings& settings) override { settings.stimulus = stimulus_; }
  void attach(Board& /*board*/) override {}

 private:
  Stimulus stimulus_;
};

}  // namespace

std::unique_ptr<RunExtension> make_stimulus_extension() { return std::make_unique<StimulusExtension>(); }

}  // namespace seg286
