// SPDX-License-Identifier: MIT
// Physical memory as the bus has shown it. The scoreboard never looks into the board's own memory.
#pragma once

#include <cstdlib>
#include <memory>
#include <new>
#include <utility>
#include <vector>

#include "sc_models/cpu/bus_cycle.hpp"
#include "testbench/scoreboard/model/abi.hpp"

namespace seg286::scoreboard {

struct Descriptor {
  static constexpr std::uint8_t kAccessed = 0x01;
  static constexpr std::uint8_t kPresent = 0x80;
  static constexpr Size kBytes = 8;

  [[nodiscard]] Size size() const { return limit + 1; }
  // Whether a segment register's cache holds this descriptor.
  [[nodiscard]] bool is_in(const SegmentState& cache) const;

  std::uint16_t limit = 0;
  Size base = 0;
  std::uint8_t access = 0;
  std::uint16_t fourth_word = 0;
};

inline bool Descriptor::is_in(const SegmentState& cache) const {
  constexpr std::uint8_t kCodeOrData = 0x10;
  constexpr std::uint8_t kBusy = 0x02;
  // The load itself sets these.
  const std::uint8_t marks = (access & kCodeOrData) != 0 ? kAccessed : kBusy;
  return cache.base == base && cache.limit == limit && (cache.access | marks) == (access | marks);
}

class ShadowMemory {
 public:
  ShadowMemory() {
    if (!bytes_) throw std::bad_alloc();
  }

  // Reads count too: they are all that is ever seen of the ROM.
  void record(const BusCycle& cycle) {
    const std::uint16_t value = cycle.value();
    store(cycle.address, static_cast<std::uint8_t>(value));
    if (cycle.size() == 2) store(cycle.address + 1, static_cast<std::uint8_t>(value >> 8U));
  }

  // The addresses of the pages in which a byte has changed since this was last called.
  std::vector<Size> take_changed_pages() {
    for (const Size address : changed_pages_) has_changed_[address / kPageBytes] = 0;
    return std::exchange(changed_pages_, {});
  }

  // A whole segment may be read from there.
  [[nodiscard]] const std::uint8_t* at(Size address) const { return bytes_.get() + address % kAddressSpace; }
  [[nodiscard]] std::uint16_t word(Size address) const { return *at(address) | *at(address + 1) << 8U; }
  [[nodiscard]] Descriptor descriptor(Size address) const {
    return {word(address), word(address + 2) | *at(address + 4) << 16U, *at(address + 5), word(address + 6)};
  }

 private:
  void store(std::uint32_t address, std::uint8_t value) {
    if (std::exchange(bytes_.get()[address], value) == value) return;
    const Size page = address / kPageBytes;
    if (std::exchange(has_changed_[page], 1) == 0) changed_pages_.push_back(page * kPageBytes);
  }

  std::vector<std::uint8_t> has_changed_ = std::vector<std::uint8_t>(kAddressSpace / kPageBytes);
  std::vector<Size> changed_pages_;
  // calloc leaves the pages that a run never touches unmapped.
  std::unique_ptr<std::uint8_t, void (*)(void*)> bytes_{
      static_cast<std::uint8_t*>(std::calloc(kAddressSpace + kFullSegment, 1)), std::free};
};

}  // namespace seg286::scoreboard
