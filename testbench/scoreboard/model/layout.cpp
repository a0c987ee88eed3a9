// SPDX-License-Identifier: MIT
#include "testbench/scoreboard/model/layout.hpp"

#include <algorithm>
#include <utility>

namespace seg286::scoreboard {

Extent Layout::at(Selector selector) const {
  const bool listed =
      (selector & kSelectorLowBits) == kSelectorLowBits && selector / kSelectorStep < slots_.size();
  return listed ? slots_[selector / kSelectorStep] : Extent{};
}

void Layout::put(Selector selector, Extent extent) {
  const std::size_t slot = selector / kSelectorStep;
  if (slot >= slots_.size()) slots_.resize(slot + 1);
  const Extent before = std::exchange(slots_[slot], extent);
  pages_.at(static_cast<std::size_t>(before.kind)) -= pages_of(before.size);
  pages_.at(static_cast<std::size_t>(extent.kind)) += pages_of(extent.size);
  count_ += (extent.empty() ? 0 : 1) - (before.empty() ? 0 : 1);
  while (!slots_.empty() && slots_.back().empty()) slots_.pop_back();
  changed.push_back(selector);
}

void Layout::set(Selector selector, Size size, Kind kind) {
  last = std::max(last, selector);
  put(selector, size == 0 ? Extent{} : Extent{size, kind});
  if (selector == near && size != 0 && at(kFirstText).kind == Kind::kTextView) {
    put(kFirstText, {size, Kind::kTextView});
  }
}

Selector Layout::highest() const {
  return slots_.empty() ? 0 : static_cast<Selector>(slots_.size()) * kSelectorStep - 1;
}

std::vector<Selector> Layout::selectors() const {
  std::vector<Selector> all;
  for (Selector selector = kSelectorLowBits; selector <= highest(); selector += kSelectorStep) {
    if (!at(selector).empty()) all.push_back(selector);
  }
  return all;
}

bool Layout::reaches(Selector selector) const {
  return (selector & kSelectorLowBits) == kSelectorLowBits && selector >= near && selector <= last;
}

Selector Layout::first_empty(Size count) const {
  std::size_t first = near / kSelectorStep + 1;
  for (std::size_t slot = first; slot < slots_.size() && static_cast<Size>(slot - first) < count; ++slot) {
    if (!slots_[slot].empty()) first = slot + 1;
  }
  return static_cast<Selector>(first) * kSelectorStep + kSelectorLowBits;
}

Size Layout::private_pages() const {
  return pages(Kind::kText) + pages(Kind::kData) + pages(Kind::kHugeFirst) + pages(Kind::kHugeLater);
}

Size Layout::process_pages() const {
  return private_pages() + pages(Kind::kShared) + pages(Kind::kSharedReadOnly) + kKernelPagesOfProcess;
}

}  // namespace seg286::scoreboard
