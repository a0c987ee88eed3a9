// SPDX-License-Identifier: MIT
#include "testbench/scoreboard/placement.hpp"

#include "testbench/scoreboard/violation.hpp"

namespace seg286::scoreboard {

std::string segment_of(std::uint16_t process, Selector selector) {
  return fmt::format("segment {:04X} of process {}", selector, process);
}

std::string Block::name() const {
  const std::string what = other == nullptr ? segment_of(process, selector)
                           : process == 0   ? other
                                            : fmt::format("{} of process {}", other, process);
  return fmt::format("{} ({:06X} to {:06X})", what, start, end - 1);
}

void Placement::add(const Block& block) {
  for (const Block* other : within(block.start, block.end)) {
    if (block.contents != nullptr && other->contents == block.contents && other->start == block.start)
      continue;
    const bool later = other->start <= block.start;
    fail("{} overlaps {}", (later ? block : *other).name(), (later ? *other : block).name());
  }
  by_owner_[{block.process, block.selector}] = by_start_.emplace(block.start, block);
}

void Placement::remove(std::uint16_t process, Selector selector) {
  if (const auto entry = by_owner_.extract({process, selector})) by_start_.erase(entry.mapped());
}

void Placement::remove_all(std::uint16_t process) {
  auto entry = by_owner_.lower_bound({process, 0});
  while (entry != by_owner_.end() && entry->first.first == process) {
    by_start_.erase(entry->second);
    entry = by_owner_.erase(entry);
  }
}

const Block* Placement::find(std::uint16_t process, Selector selector) const {
  const auto entry = by_owner_.find({process, selector});
  return entry == by_owner_.end() ? nullptr : &entry->second->second;
}

// Blocks either coincide or lie apart, so their ends are in order too.
std::vector<const Block*> Placement::within(Size start, Size end) const {
  std::vector<const Block*> found;
  auto entry = std::make_reverse_iterator(by_start_.lower_bound(end));
  for (; entry != by_start_.rend() && entry->second.end > start; ++entry) found.push_back(&entry->second);
  return found;
}

}  // namespace seg286::scoreboard
