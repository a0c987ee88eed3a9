// SPDX-License-Identifier: MIT
#include "tools/profile/profile.hpp"

#include <utility>

namespace seg286::inspect {

Cost& Cost::operator+=(const Cost& other) {
  clocks += other.clocks;
  instructions += other.instructions;
  bus_cycles += other.bus_cycles;
  loads += other.loads;
  load_clocks += other.load_clocks;
  return *this;
}

Cost Cost::operator-(const Cost& earlier) const {
  return {clocks - earlier.clocks, instructions - earlier.instructions, bus_cycles - earlier.bus_cycles,
          loads - earlier.loads, load_clocks - earlier.load_clocks};
}

Probe::Interest Profile::interest() const {
  Interest interest = CallFollower::interest();
  interest.events |= event::kDescriptorFetch | event::kDescriptorLoad;
  interest.bus_cycles = true;
  return interest;
}

void Profile::on_start(Machine& machine) {
  waits_for_program_ = !machine.settings().kernel.program.empty();
  charged_until_ = machine.clock();
}

void Profile::on_events(Machine& machine, std::uint16_t events) {
  if ((events & event::kDescriptorLoad) != 0 && machine.core().segment() <= kDs) {
    ++running_.loads;
    running_.load_clocks += machine.clock() - fetch_clock_;
  }
  if ((events & event::kDescriptorFetch) != 0) fetch_clock_ = machine.clock();
  if ((events & event::kRetire) != 0) ++running_.instructions;
  const bool boundary = (events & event::kBoundary) != 0;
  if (boundary) charge(machine.clock());
  CallFollower::on_events(machine, events);
  if (boundary && (!waits_for_program_ || machine.core().cpl() == 3)) begun_ = true;
}

void Profile::on_finish(Machine& machine, const RunResult& /*result*/) {
  // The counters have a cycle from its Ts on.
  if (machine.core().tstate() == TState::kTc) ++running_.bus_cycles;
  charge(machine.clock());
  for (auto& [id, process] : processes_) {
    while (!process.calls.empty()) close_call(process);
  }
}

void Profile::charge(std::uint64_t clock) {
  running_.clocks = clock - std::exchange(charged_until_, clock);
  if (const std::optional<Site>& present = site(); begun_ && present) {
    sites_.try_emplace(present->key(), SiteCost{*present, {}}).first->second.cost += running_;
    processes_[process()].total += running_;
  } else {
    start_up_ += running_;
  }
  running_ = {};
}

void Profile::on_push(const Frame& frame) {
  Process& present = processes_[process()];
  Edge* edge = nullptr;
  if (begun_) {
    edge = &edges_[{frame.caller.key(), frame.entry.key()}];
    if (edge->count++ == 0) code().note_entry(frame.entry);
    edge->caller = frame.caller;
    edge->callee = frame.entry;
  }
  present.calls.push_back({edge, present.total});
}

void Profile::close_call(Process& process) {
  const OpenCall& call = process.calls.back();
  if (call.edge != nullptr) call.edge->cost += process.total - call.before;
  process.calls.pop_back();
}

std::vector<Profile::Spot> Profile::spots() {
  const std::map<std::uint64_t, SiteCost> ordered(sites_.begin(), sites_.end());
  std::vector<Spot> all;
  all.reserve(ordered.size());
  for (const auto& [key, entry] : ordered) all.push_back({code().place(entry.site), entry.cost});
  return all;
}

std::vector<Profile::Call> Profile::calls() {
  std::vector<Call> all;
  all.reserve(edges_.size());
  for (const auto& [key, edge] : edges_) {
    all.push_back({code().place(edge.caller), code().place(edge.callee), edge.count, edge.cost});
  }
  return all;
}

}  // namespace seg286::inspect
