// SPDX-License-Identifier: MIT
// Who has which range of physical memory. Each change is checked against its neighbours alone.
#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "testbench/scoreboard/model/abi.hpp"

namespace seg286::scoreboard {

struct Block {
  [[nodiscard]] std::string name() const;

  Size start = 0;
  Size end = 0;
  const void* contents = nullptr;  // Two blocks may coincide only if they show the same.
  std::uint16_t process = 0;
  Selector selector = 0;
  const char* other = nullptr;  // What it is, if not a segment.
};

class Placement {
 public:
  // A process and selector have one block at a time. Throws Violation if it overlaps another.
  void add(const Block& block);
  void remove(std::uint16_t process, Selector selector);
  void remove_all(std::uint16_t process);

  // Null if there is none.
  [[nodiscard]] const Block* find(std::uint16_t process, Selector selector) const;
  // Those that have a byte from `start` up to `end`, from the highest down.
  [[nodiscard]] std::vector<const Block*> within(Size start, Size end) const;

 private:
  using ByStart = std::multimap<Size, Block>;

  ByStart by_start_;
  std::map<std::pair<std::uint16_t, Selector>, ByStart::iterator> by_owner_;
};

// As in "segment 004F of process 2".
std::string segment_of(std::uint16_t process, Selector selector);

}  // namespace seg286::scoreboard
