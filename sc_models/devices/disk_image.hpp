// SPDX-License-Identifier: MIT
// The sectors of a floppy or a hard disk, in memory, in the order of cylinder, head and sector.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

namespace seg286 {

inline constexpr std::size_t kSectorSize = 512;
using Sector = std::array<std::uint8_t, kSectorSize>;

struct DiskGeometry {
  unsigned cylinders = 0;
  unsigned heads = 0;
  unsigned sectors = 0;  // On a track, numbered from 1.

  [[nodiscard]] constexpr std::size_t bytes() const { return kSectorSize * cylinders * heads * sectors; }
  [[nodiscard]] constexpr bool has(unsigned cylinder, unsigned head, unsigned sector) const {
    return cylinder < cylinders && head < heads && sector >= 1 && sector <= sectors;
  }
  [[nodiscard]] constexpr std::size_t offset(unsigned cylinder, unsigned head, unsigned sector) const {
    return kSectorSize * ((cylinder * heads + head) * sectors + sector - 1);
  }
};

struct DiskImage {
  DiskGeometry geometry;
  std::vector<std::uint8_t> bytes;  // geometry.bytes() of them.
  bool write_protected = false;
  // If set, hears of each sector that is written. It may throw.
  std::function<void(std::size_t offset, const Sector& sector)> on_write;

  // Both need a sector that the geometry has.
  [[nodiscard]] Sector read(unsigned cylinder, unsigned head, unsigned number) const {
    Sector sector;
    std::copy_n(&bytes[geometry.offset(cylinder, head, number)], kSectorSize, sector.begin());
    return sector;
  }
  void write(unsigned cylinder, unsigned head, unsigned number, const Sector& sector) {
    const std::size_t offset = geometry.offset(cylinder, head, number);
    std::copy(sector.begin(), sector.end(), &bytes[offset]);
    if (on_write) on_write(offset, sector);
  }
};

}  // namespace seg286
