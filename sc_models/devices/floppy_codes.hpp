// SPDX-License-Identifier: MIT
// The uPD765A's commands and status bits.
#pragma once

#include <cstdint>

namespace seg286::upd765 {

enum Operation : std::uint8_t {
  kReadTrack = 0x02,
  kSpecify = 0x03,
  kSenseDrive = 0x04,
  kWrite = 0x05,
  kRead = 0x06,
  kRecalibrate = 0x07,
  kSenseInterrupt = 0x08,
  kWriteDeleted = 0x09,
  kReadId = 0x0A,
  kReadDeleted = 0x0C,
  kFormat = 0x0D,
  kSeek = 0x0F,
  kScanEqual = 0x11,
  kScanLow = 0x19,
  kScanHigh = 0x1D,
};
inline constexpr unsigned kMultiTrack = 0x80, kMfm = 0x40, kSkip = 0x20;

// ST0
inline constexpr unsigned kAbnormal = 0x40, kInvalid = 0x80, kReadyChanged = 0xC0, kSeekEnd = 0x20;
inline constexpr unsigned kEquipmentCheck = 0x10;
// ST1
inline constexpr unsigned kEndOfCylinder = 0x80, kOverrun = 0x10, kNoData = 0x04, kNotWritable = 0x02;
inline constexpr unsigned kNoAddressMark = 0x01;
// ST2
inline constexpr unsigned kControlMark = 0x40, kWrongCylinder = 0x10, kScanHit = 0x08, kScanFailed = 0x04;

}  // namespace seg286::upd765
