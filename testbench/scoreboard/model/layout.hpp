// SPDX-License-Identifier: MIT
// The segments that a process should have: their selectors, sizes and kinds, and the marks of the break.
// The terms are those of docs/reference/memory-calls.md. A layout is a small value, so a call is tried on a
// copy.
#pragma once

#include <array>
#include <vector>

#include "testbench/scoreboard/model/abi.hpp"

namespace seg286::scoreboard {

// In the order of the descriptor's fourth word.
enum class Kind : std::uint8_t { kData, kHugeFirst, kHugeLater, kText, kTextView, kShared, kSharedReadOnly };

struct Extent {
  Size size = 0;
  Kind kind = Kind::kData;

  [[nodiscard]] bool empty() const { return size == 0; }
  [[nodiscard]] bool plain() const { return kind == Kind::kData; }
  [[nodiscard]] bool huge() const { return kind == Kind::kHugeFirst || kind == Kind::kHugeLater; }
  [[nodiscard]] bool shared() const { return kind == Kind::kShared || kind == Kind::kSharedReadOnly; }
  [[nodiscard]] bool code() const { return kind == Kind::kText || kind == Kind::kTextView; }
  [[nodiscard]] bool writable() const { return !code() && kind != Kind::kSharedReadOnly; }
};

class Layout {
 public:
  [[nodiscard]] Extent at(Selector selector) const;
  // Allocation raises the mark, even with a size of 0.
  void set(Selector selector, Size size, Kind kind = Kind::kData);
  void drop_mark() { last = highest(); }
  // Of the segments that are not empty: the highest selector or 0, how many there are, and all selectors.
  [[nodiscard]] Selector highest() const;
  [[nodiscard]] Size count() const { return count_; }
  [[nodiscard]] std::vector<Selector> selectors() const;
  // Whether a call may name it: from the near segment to the last.
  [[nodiscard]] bool reaches(Selector selector) const;
  // The first of `count` consecutive empty selectors above the near one.
  [[nodiscard]] Selector first_empty(Size count) const;
  [[nodiscard]] Size pages(Kind kind) const { return pages_.at(static_cast<std::size_t>(kind)); }
  // What counts against the maximum process size and the swap area.
  [[nodiscard]] Size process_pages() const;
  // What the process alone holds in physical memory.
  [[nodiscard]] Size private_pages() const;

  std::vector<Selector> changed;  // By `set`, since a process took this layout on.
  bool large_data = false;
  Selector near = 0;
  Selector last = 0;
  Size stack_foot = 0;
  Size stack_top = 0;
  Size floor = 0;
  Address loaded_end;  // Of the highest far segment in the program's file, while its offset is not 0.

 private:
  void put(Selector selector, Extent extent);

  std::vector<Extent> slots_;    // The last is not empty.
  std::array<Size, 7> pages_{};  // By kind.
  Size count_ = 0;
};

// The address that lies `bytes` after selector:0, through full segments.
constexpr Address advance(Selector selector, Size bytes) {
  return {selector + static_cast<Selector>(bytes / kFullSegment) * kSelectorStep, bytes % kFullSegment};
}

}  // namespace seg286::scoreboard
