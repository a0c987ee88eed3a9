// SPDX-License-Identifier: MIT
#include "testbench/verify/compare.hpp"

#include <algorithm>
#include <bitset>

namespace seg286::verify {
namespace {

size_t next_cycle(const std::vector<Clock>& clocks, size_t from) {
  while (from < clocks.size() && clocks[from].tstate != TState::kTs) ++from;
  return from;
}

}  // namespace

Verdict Comparison::verdict() const {
  Verdict verdict;
  verdict.all_flags = ours_.ended && Comparison(trace_, ours_, 0xFFFF).state_differences().empty();
  verdict.state = verdict.all_flags || (ours_.ended && state_differences().empty());
  verdict.bus = verdict.state && same_bus_cycles();
  if (verdict.bus) {
    const auto difference = first_differing_clock();
    verdict.cycle = !difference;
    verdict.one_idle_short = difference && is_one_idle_short(*difference);
    verdict.short_at_low_addresses = difference && !verdict.one_idle_short && is_short_at_low_addresses();
  }
  return verdict;
}

uint8_t Comparison::defined_bits(uint32_t address) const {
  if (!trace_.exception || trace_.protected_mode) return 0xFF;
  // The file's own address of the pushed flags is rounded down to even, so it is wrong when SP is odd.
  const uint32_t pushed_flags =
      trace_.final[reg::kSs] * 16U + static_cast<uint16_t>(trace_.final[reg::kSp] + 4);
  const uint32_t byte_of_flags = address - pushed_flags;
  return byte_of_flags < 2 ? defined_flags_ >> 8 * byte_of_flags : 0xFF;
}

std::vector<StateDifference> Comparison::state_differences() const {
  std::vector<StateDifference> differences;
  const bool has_registers = ours_.seen != Replay::Seen::kNothing && !trace_.ends_in_shutdown();
  for (size_t i = 0; has_registers && i < reg::kCount; ++i) {
    const uint16_t mask = i == reg::kFlags ? defined_flags_ : 0xFFFF;
    if (((trace_.final[i] ^ ours_.registers[i]) & mask) != 0) {
      differences.push_back({reg::kNames[i], 0, trace_.final[i], ours_.registers[i]});
    }
  }
  if (has_registers && trace_.protected_mode) add_system_differences(differences);
  for (const auto& cell : ours_.memory.cells()) {
    if (!cell.expected || ((*cell.expected ^ cell.value) & defined_bits(cell.address)) != 0) {
      differences.push_back({"", cell.address, cell.expected, cell.value});
    }
  }
  return differences;
}

// Of an invalid cache, only that it is invalid counts.
void Comparison::add_system_differences(std::vector<StateDifference>& differences) const {
  constexpr unsigned kValid = 0x80;
  const auto compare = [&](std::string name, const char* part, uint32_t expected, uint32_t ours) {
    if (expected == ours) return;
    for (char& letter : name) letter = static_cast<char>(letter - 'a' + 'A');
    differences.push_back({name + part, 0, expected, ours});
  };
  for (const auto& [name, member] : kSystemWords)
    compare(name, "", trace_.final_system.*member, ours_.system.*member);
  for (size_t i = ours_.seen == Replay::Seen::kCaches ? 0 : kGdtr; i < kCacheNames.size(); ++i) {
    const SystemState::Cache& expected = trace_.final_system.caches[i];
    const SystemState::Cache& ours = ours_.system.caches[i];
    const bool valid = i >= kGdtr || (expected.access & kValid) != 0;
    if (valid || (ours.access & kValid) != 0)
      compare(kCacheNames[i], " access", expected.access, ours.access);
    if (!valid) continue;
    compare(kCacheNames[i], " base", expected.base, ours.base);
    compare(kCacheNames[i], " limit", expected.limit, ours.limit);
  }
}

bool Comparison::same_start(size_t silicon, size_t ours) const {
  const Clock& a = trace_.clocks[silicon];
  const Clock& b = ours_.clocks[ours];
  return a.status == b.status && a.address == b.address && a.bhe == b.bhe && a.lock == b.lock;
}

// For two cycles with the same start, given by their Ts.
bool Comparison::same_data(size_t silicon, size_t ours) const {
  const Clock& start = trace_.clocks[silicon];
  if (!start.is_write()) return true;
  if (silicon + 1 == trace_.clocks.size() || ours + 1 == ours_.clocks.size()) return false;
  uint16_t mask = start.lanes();
  if (start.status == BusStatus::kMemoryWrite) {
    mask &= defined_bits(start.address & ~1U) | defined_bits(start.address | 1U) << 8U;
  }
  return ((trace_.clocks[silicon + 1].data ^ ours_.clocks[ours + 1].data) & mask) == 0;
}

bool Comparison::same_bus_cycles() const {
  size_t silicon = next_cycle(trace_.clocks, 0);
  size_t ours = next_cycle(ours_.clocks, 0);
  while (silicon < trace_.clocks.size() && ours < ours_.clocks.size()) {
    if (!same_start(silicon, ours) || !same_data(silicon, ours)) return false;
    silicon = next_cycle(trace_.clocks, silicon + 1);
    ours = next_cycle(ours_.clocks, ours + 1);
  }
  return silicon == trace_.clocks.size() && ours == ours_.clocks.size();
}

std::optional<size_t> Comparison::first_differing_clock() const {
  const size_t common = std::min(trace_.clocks.size(), ours_.clocks.size());
  for (size_t i = 0; i < common; ++i) {
    const TState tstate = trace_.clocks[i].tstate;
    if (tstate != ours_.clocks[i].tstate) return i;
    if (tstate == TState::kTs && !same_start(i, i)) return i;
    if (i > 0 && trace_.clocks[i - 1].tstate == TState::kTs && !same_data(i - 1, i - 1)) return i;
  }
  return trace_.clocks.size() == ours_.clocks.size() ? std::nullopt : std::optional(common);
}

bool Comparison::is_one_idle_short(size_t first_difference) const {
  const auto& silicon = trace_.clocks;
  const auto& ours = ours_.clocks;
  const auto skipped = static_cast<ptrdiff_t>(first_difference);
  return ours.size() == silicon.size() + 1 && ours[first_difference].tstate == TState::kTi &&
         std::equal(silicon.begin() + skipped, silicon.end(), ours.begin() + skipped + 1,
                    [](const Clock& a, const Clock& b) { return a.tstate == b.tstate; });
}

// For the same bus cycles on both sides.
bool Comparison::is_short_at_low_addresses() const {
  size_t lost = 0;
  unsigned elsewhere = 0;
  size_t ours = next_cycle(ours_.clocks, 0);
  for (size_t silicon = next_cycle(trace_.clocks, 0); silicon < trace_.clocks.size();
       silicon = next_cycle(trace_.clocks, silicon + 1), ours = next_cycle(ours_.clocks, ours + 1)) {
    if (ours == silicon + lost) continue;
    if (ours != silicon + ++lost || ours_.clocks[ours - 1].tstate != TState::kTi) return false;
    if (std::bitset<24>(ours_.clocks[ours].address).count() > kLowAddressLines) ++elsewhere;
  }
  return lost > 1 && elsewhere <= 1;
}

}  // namespace seg286::verify
