// SPDX-License-Identifier: MIT
#include "tools/studies/floppy/lab.hpp"

#include <fmt/core.h>

#include <array>
#include <cstring>
#include <stdexcept>

#include "sc_models/bench/bench.hpp"
#include "tools/studies/floppy/records.hpp"
#include "tools/studies/nasm.hpp"
#include "tools/studies/segment_forms.hpp"

namespace seg286::study::lab {
namespace {

using Code = std::vector<std::uint8_t>;

constexpr std::uint32_t kLabBase = kSegment * 16;
constexpr std::uint16_t kGatePort = 0x61;
constexpr unsigned kIoWaitStates = 4;  // As on an AT. They are the same in the baseline.
constexpr std::uint64_t kMostLabClocks = 100000;

std::string form_experiments() {
  std::string text;
  for (const bool protected_mode : {false, true}) {
    for (const Form& form : forms()) {
      if (!protected_mode && form.real_path == nullptr) continue;
      text += fmt::format("experiment \"{}\", TIMING, {:d}\n{}\n{}\ntimed\n{}\nstop\n", form.name,
                          protected_mode, form.ring == 0 ? "" : "descend", form.setup, form.instruction);
    }
  }
  return text;
}

struct Trial {
  Outcome outcome;
  unsigned clocks;  // For which the 8254's gate was open.
};

// A point ends by halting, where a machine would be reset.
Trial try_once(Bench& bench, const Code& code, std::uint16_t experiment, unsigned wait_states) {
  bench.load(kLabBase, code);
  bench.write_word(kLabBase + offsetof(Header, chosen), experiment);
  std::uint64_t opened = 0, closed = 0;
  std::uint16_t refresh = 0;
  bench.hooks().wait_states = [=](const BusCycle& cycle) {
    return cycle.is_io() ? kIoWaitStates : wait_states;
  };
  bench.hooks().input = [&](const BusCycle& /*cycle*/) { return refresh = ~refresh; };
  bench.hooks().bus_cycle = [&](const BusCycle& cycle) {
    if (cycle.status == BusStatus::kIoWrite && cycle.address == kGatePort)
      (cycle.value() != 0 ? opened : closed) = cycle.clock;
    // What follows a group of trials only lets the refresh catch up.
    if (cycle.status == BusStatus::kIoRead && cycle.address == kGatePort) bench.stop();
  };
  CpuState start;
  start.segments[kCs] = {kSegment, kLabBase};
  start.regs[kSp] = 0x7C00;
  bench.reset(start);
  if (bench.run(kMostLabClocks) == Bench::Stop::kClockLimit) throw std::runtime_error("it does not end");
  Trial trial{{}, static_cast<unsigned>(closed - opened)};
  std::memcpy(&trial.outcome, &bench.memory()[kLabBase + offsetof(Header, outcome)], sizeof trial.outcome);
  return trial;
}

using Clocks = std::array<unsigned, kWaitStates>;

void predict(Experiment& experiment, std::uint16_t offset, Bench& bench, const Code& code, Clocks& baseline) {
  for (unsigned waits = 0; waits < (experiment.kind == kPoint ? 1 : kWaitStates); ++waits) {
    const Trial trial = try_once(bench, code, offset, waits);
    experiment.outcome = trial.outcome;
    if (experiment.kind == kPoint) return;
    if (trial.outcome.vector != kNoFault)
      throw std::runtime_error(fmt::format("it raises exception {}", trial.outcome.vector));
    if (experiment.kind == kBaseline) baseline[waits] = trial.clocks;
    experiment.clocks[waits] = trial.clocks - baseline[waits];
  }
}

}  // namespace

std::vector<std::uint8_t> build(const std::filesystem::path& folder) {
  Code code =
      assemble("%include \"frame.asm\"\n", form_experiments(),
               "%include \"timings.asm\"\n%include \"points.asm\"\nend_of_experiments\n", folder / "forms");
  if (code.size() < sizeof(Header) || code.size() > kMostBytes)
    throw std::runtime_error(fmt::format("the floppy's experiments have {} bytes, and there is room for {}",
                                         code.size(), kMostBytes));
  Header header{};
  std::memcpy(&header, code.data(), sizeof header);
  Bench bench;
  Clocks baseline{};
  Experiment experiment{};
  for (std::uint16_t offset = header.first; offset != 0; offset = experiment.next) {
    std::memcpy(&experiment, &code[offset], sizeof experiment);
    try {
      predict(experiment, offset, bench, code, baseline);
    } catch (const std::runtime_error& error) {
      throw std::runtime_error(fmt::format("cannot predict '{}': {}",
                                           reinterpret_cast<const char*>(&code[offset + sizeof experiment]),
                                           error.what()));
    }
    std::memcpy(&code[offset], &experiment, sizeof experiment);
  }
  return code;
}

}  // namespace seg286::study::lab
