// SPDX-License-Identifier: MIT
#include "testbench/protection/differential/campaign.hpp"

#include <fmt/core.h>

#include <set>

#include "testbench/protection/differential/departures.hpp"

namespace seg286::protection {
namespace {

// A case as one machine gets it.
struct Trial {
  const Case* item;
  Arena arena;
  Result of_chip;
  Result expected;  // With that machine's departures.
};

class Campaign {
 public:
  Campaign(std::uint32_t seed, std::uint32_t first, std::uint32_t count) : seed_(seed) {
    for (std::uint32_t i = 0; i < count; ++i) cases_.push_back(make_case(seed, first + i));
  }

  Findings run(const std::vector<Runner>& emulators) {
    check_core();
    for (const Runner emulator : emulators) check_emulator(emulator);
    findings_.counts["oracle: agrees with at least one emulator"] = confirmed_.size();
    return findings_;
  }

 private:
  using Trials = std::vector<Trial>;

  static std::vector<Result> results_of(Runner runner, const Trials& trials) {
    std::vector<const Arena*> arenas;
    for (const Trial& trial : trials) arenas.push_back(&trial.arena);
    return run_cases(runner, arenas);
  }

  void fail(const Case& item, Runner runner, const std::string& difference) {
    ++findings_.counts[name_of(runner) + ": UNEXPLAINED"];
    findings_.failures +=
        fmt::format("{}{} has:\n{}To repeat it: seg286-differential --seed {} --first {} --cases 1\n\n",
                    describe(item), name_of(runner), difference, seed_, item.number);
  }

  void check_core() {
    Trials trials;
    for (const Case& item : cases_) trials.push_back({&item, item.arena, item.expected, item.expected});
    const std::vector<Result> results = results_of(Runner::kCore, trials);
    for (std::size_t i = 0; i < cases_.size(); ++i) {
      const Case& item = cases_[i];
      const std::string difference = differences(item.expected, results[i], item.open_bits);
      if (difference.empty()) {
        ++findings_.counts["core: agrees with the oracle"];
      } else {
        fail(item, Runner::kCore, difference);
      }
      ++findings_.counts["cases"];
      ++findings_.counts[fmt::format("cases: {}", item.scenario)];
      if (!item.faults.empty()) ++findings_.counts["cases that raise an exception"];
      if (item.expected.end == Result::End::kShutdown) ++findings_.counts["cases that end in a shutdown"];
    }
  }

  // A case can leave an emulator in a state that upsets the next one, so what is unexplained runs again,
  // first among its kind and then alone.
  void check_emulator(Runner emulator) {
    Trials trials;
    for (const Case& item : cases_) {
      const Arena arena = emulator == Runner::kBochs ? as_for_386(item.arena) : item.arena;
      if (const std::optional<Result> expected = predict(arena, departures_of(emulator))) {
        trials.push_back({&item, arena, predict(arena, {}).value(), *expected});
      } else {
        ++findings_.counts[name_of(emulator) + ": left out, as its departures lead it astray"];
      }
    }
    for (const Trial& trial : settle(emulator, settle(emulator, trials, false), false)) {
      settle(emulator, {trial}, true);
    }
  }

  // Counts the cases that end as the chip's or as predicted, and returns the rest.
  Trials settle(Runner emulator, const Trials& trials, bool last_try) {
    const std::string name = name_of(emulator);
    const std::vector<Result> results = results_of(emulator, trials);
    Trials rest;
    for (std::size_t i = 0; i < trials.size(); ++i) {
      const auto& [item, arena, of_chip, expected] = trials[i];
      const std::string difference = differences(expected, results[i], item->open_bits);
      if (differences(of_chip, results[i], item->open_bits).empty()) {
        ++findings_.counts[name + ": agrees with the oracle"];
        confirmed_.insert(item);
      } else if (difference.empty()) {
        ++findings_.counts[name + ": departs as predicted"];
        for (const std::string_view cause : causes(emulator, arena, expected)) {
          ++findings_.counts[fmt::format("{}: departs: {}", name, cause)];
        }
      } else {
        if (last_try) fail(*item, emulator, difference);
        rest.push_back(trials[i]);
      }
    }
    return rest;
  }

  std::uint32_t seed_;
  std::vector<Case> cases_;
  std::set<const Case*> confirmed_;
  Findings findings_;
};

}  // namespace

Findings compare_machines(std::uint32_t seed, std::uint32_t first, std::uint32_t count,
                          const std::vector<Runner>& emulators) {
  return Campaign(seed, first, count).run(emulators);
}

}  // namespace seg286::protection
