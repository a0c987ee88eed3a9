// SPDX-License-Identifier: MIT
#include "testbench/vectors/harvest.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <random>

#include "testbench/protection/differential/scenarios.hpp"
#include "testbench/vectors/evidence.hpp"
#include "testbench/vectors/one_step.hpp"
#include "testbench/verify/trace_writer.hpp"

namespace seg286::vectors {
namespace {

using protection::kScenarioCount;

// Most exceptions use an interrupt or trap gate, so that an emulator without task switches gets far.
constexpr unsigned kHandlerPercent = 90;

// The format asks only that it tell tests apart. The standard fixes what seed_seq makes of its input.
std::string hash_of(const verify::Trace& test) {
  const std::string text = verify::moo_test(test);
  const std::vector<std::uint8_t> bytes(text.begin(), text.end());
  std::array<std::uint32_t, 5> words{};
  std::seed_seq(bytes.begin(), bytes.end()).generate(words.begin(), words.end());
  std::string hash;
  for (const std::uint32_t word : words) hash += fmt::format("{:08x}", word);
  return hash;
}

class Harvester {
 public:
  explicit Harvester(const Request& request) : request_(request) {}

  // Returns whether the case has added a test.
  bool take_from(const protection::Case& item) {
    const bool leaves_memory_open =
        item.doubts[static_cast<std::size_t>(protection::Doubt::kNearCallBeyondLimit)];
    if (leaves_memory_open || (request_.without_assumptions && assumes_state(item.doubts))) return false;
    bool added = false;
    protection::oracle::Machine machine = protection::enter_subject(item.arena);
    while (!protection::has_ended(machine)) {
      const protection::oracle::Machine before = machine;
      run_step(machine);
      const std::optional<Instruction> instruction = instruction_of(before, machine);
      if (!instruction || is_full(instruction->form)) continue;
      std::optional<verify::Trace> test = make_test(*core_, before, machine, *instruction);
      if (!test) continue;
      Form& form = forms_[instruction->form];
      test->index = form.tests.size();
      test->hash = hash_of(*test);
      form.tests.push_back(std::move(*test));
      form.cases.push_back(item);
      added = true;
    }
    return added;
  }

  std::map<std::string, Form> finish() { return std::move(forms_); }

 private:
  bool is_full(const std::string& name) const {
    const auto form = forms_.find(name);
    return form != forms_.end() && form->second.tests.size() == request_.count;
  }

  Request request_;
  std::unique_ptr<Core> core_ = make_core();
  std::map<std::string, Form> forms_;
};

}  // namespace

// The scenarios take turns, so that a form that several of them use gets tests from each.
std::map<std::string, Form> harvest(const Request& request) {
  Harvester harvester(request);
  // A scenario is spent when so many of its cases in a row have added nothing.
  const unsigned patience = std::clamp(4 * request.count, 20U, 150U);
  std::array<unsigned, kScenarioCount> fruitless{};
  for (std::uint32_t number = 0, spent = 0; spent < kScenarioCount; ++number) {
    const unsigned scenario = number % kScenarioCount;
    if (fruitless[scenario] == patience) continue;
    const bool added =
        harvester.take_from(protection::make_case(request.seed, number, {scenario, kHandlerPercent}));
    fruitless[scenario] = added ? 0 : fruitless[scenario] + 1;
    if (fruitless[scenario] == patience) ++spent;
  }
  return harvester.finish();
}

}  // namespace seg286::vectors
