// SPDX-License-Identifier: MIT
#include "tools/report/history.hpp"

#include <algorithm>
#include <utility>

#include "tools/inspect/call_decoder.hpp"

namespace seg286::inspect {
namespace {

// By the selectors of the LDT and of the segment.
std::map<std::pair<std::uint16_t, std::uint16_t>, Descriptor> local_segments(const Machine& machine,
                                                                             const CpuState& state) {
  std::map<std::pair<std::uint16_t, std::uint16_t>, Descriptor> segments;
  const std::vector<Descriptor> global = read_table(machine, state, kGdtr);
  for (std::size_t table = 1; table < global.size(); ++table) {
    if (!global[table].rights().present() || global[table].rights().type() != protection::kLdt) continue;
    const std::vector<Descriptor> local = read_table(machine, global[table].base, global[table].limit);
    for (std::size_t slot = 0; slot < local.size(); ++slot) {
      if (!local[slot].rights().present() || !local[slot].rights().segment()) continue;
      segments[{table * kDescriptorSize, slot * kDescriptorSize | 7U}] = local[slot];
    }
  }
  return segments;
}

}  // namespace

void SegmentHistory::on_events(Machine& machine, std::uint16_t /*events*/) {
  const bool was_in_ring3 = std::exchange(in_ring3_, machine.core().cpl() == 3);
  if (was_in_ring3 || !in_ring3_ || full()) return;
  const CpuState state = machine.core().state();
  const std::map<Key, Descriptor> segments = local_segments(machine, state);
  const auto unchanged = [&](const auto& now, const auto& live) {
    return now.first == live.first && same_meaning(now.second, spans_[live.second].descriptor);
  };
  if (!std::equal(segments.begin(), segments.end(), live_.begin(), live_.end(), unchanged)) {
    add_step(machine.clock(), segments);
  }
  for (const auto& [key, span] : live_) {
    if (key.first == (state.segments[kLdtr].selector & ~7U)) spans_[span].process = machine.process();
  }
}

void SegmentHistory::add_step(std::uint64_t clock, const std::map<Key, Descriptor>& segments) {
  const std::size_t step = step_clocks_.size();
  step_clocks_.push_back(clock);
  std::map<Key, std::size_t> live;
  for (const auto& [key, descriptor] : segments) {
    const auto before = live_.find(key);
    const bool existed = before != live_.end();
    if (existed && same_meaning(spans_[before->second].descriptor, descriptor)) {
      live[key] = before->second;
      spans_[before->second].last_step = step;
    } else {
      live[key] = spans_.size();
      spans_.push_back(
          {existed ? spans_[before->second].process : std::uint16_t{0}, key.second, descriptor, step, step});
    }
  }
  live_ = std::move(live);
}

void CallHistory::add(const CallRecord& call) {
  Total& total = totals[call.name];
  ++total.calls;
  total.clocks += call.cost.clocks();
  total.dearest = std::max(total.dearest, call.cost.clocks());
  if (!is_memory_call(call.number) && call.changes.empty()) return;
  if (listed.size() == kMostListed) {
    ++unlisted;
    return;
  }
  std::vector<DescriptorChange>& changes =
      listed.emplace_back(Listed{call, call.changes.size()}).call.changes;
  changes.resize(std::min(changes.size(), kMostChanges));
  changes.shrink_to_fit();
}

}  // namespace seg286::inspect
