// SPDX-License-Identifier: MIT
// Block moves and fills for huge pointers, in steps that stay within a segment. Addresses come as numbers.
#include <seg286/machine.h>

namespace {

constexpr uint32_t kSegment = 0x10000;
constexpr uint32_t kLongestStep = 0x8000;

uint32_t moved(uint32_t address, uint32_t bytes) {
  const uint32_t offset = FAR_OFFSET(address) + bytes;
  return FAR_ADDRESS(FAR_SELECTOR(address) + 8 * (offset >> 16), offset);
}

uint32_t least(uint32_t a, uint32_t b) { return a < b ? a : b; }
uint32_t room_above(uint32_t address) { return least(kSegment - FAR_OFFSET(address), kLongestStep); }
uint32_t room_below(uint32_t end) { return least(FAR_OFFSET(end - 1) + uint32_t{1}, kLongestStep); }

}  // namespace

extern "C" void __seg286_huge_move(uint32_t to, uint32_t from, uint32_t bytes) {
  const bool downward = to > from;
  while (bytes != 0) {
    const uint32_t step = least(bytes, downward ? least(room_below(to + bytes), room_below(from + bytes))
                                                : least(room_above(to), room_above(from)));
    bytes -= step;
    const uint32_t target = moved(to, downward ? bytes : 0);
    const uint32_t source = moved(from, downward ? bytes : 0);
    __seg286_far_move(FAR_SELECTOR(target), FAR_OFFSET(target), FAR_SELECTOR(source), FAR_OFFSET(source),
                      step);
    if (downward) continue;
    to = moved(to, step);
    from = moved(from, step);
  }
}

extern "C" void __seg286_huge_fill(uint32_t to, uint32_t value, uint32_t bytes) {
  while (bytes != 0) {
    const uint32_t step = least(bytes, room_above(to));
    __seg286_far_fill(FAR_SELECTOR(to), FAR_OFFSET(to), value, step);
    to = moved(to, step);
    bytes -= step;
  }
}
