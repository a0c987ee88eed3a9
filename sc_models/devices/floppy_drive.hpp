// SPDX-License-Identifier: MIT
// A floppy drive of 80 cylinders. A disk of 40 lies under every second one and passes at 300 kbit/s, as in
// the PC/AT's 1.2 MB drive.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include "sc_models/devices/archive.hpp"
#include "sc_models/devices/disk_image.hpp"

namespace seg286 {

class FloppyDrive {
 public:
  // Null leaves the drive empty. The disk must stay alive while it is in.
  void insert(DiskImage* disk) {
    disk_ = disk;
    changed_ = true;
  }
  [[nodiscard]] DiskImage* disk() const { return disk_; }
  // From the opening of the door to the first step with a disk in.
  [[nodiscard]] bool changed() const { return changed_; }
  [[nodiscard]] bool write_protected() const { return disk_ != nullptr && disk_->write_protected; }

  // Inwards if positive.
  void step(int steps) {
    position_ = std::clamp(position_ + steps, 0, kLastPosition);
    if (steps != 0 && disk_ != nullptr) changed_ = false;
  }
  [[nodiscard]] int position() const { return position_; }

  // The disk's cylinder that is under that head, if it can be read at that rate.
  [[nodiscard]] std::optional<unsigned> cylinder(unsigned head, unsigned kilobits) const {
    if (disk_ == nullptr) return std::nullopt;
    const DiskGeometry& geometry = disk_->geometry;
    const bool wide_tracks = geometry.cylinders <= 42;
    const unsigned recorded = geometry.sectors > 10 ? 500 : wide_tracks ? 300 : 250;
    const unsigned number = wide_tracks ? position_ / 2 : position_;
    return kilobits == recorded && geometry.has(number, head, 1) ? std::optional(number) : std::nullopt;
  }

  // Without the disk.
  void state(const Archive& archive) {
    archive.field("position", position_, kLastPosition);
    archive.field("changed", changed_);
  }

 private:
  static constexpr int kLastPosition = 83;

  DiskImage* disk_ = nullptr;
  std::uint8_t position_ = 0;
  bool changed_ = true;
};

}  // namespace seg286
