// SPDX-License-Identifier: MIT
// What INT 13h is asked and answers in AH, for diskettes and hard disks.
#pragma once

#include <stdint.h>

namespace seg286::bios {

enum DiskFunction : uint8_t {
  kReset = 0x00,
  kLastStatus = 0x01,
  kRead = 0x02,
  kWrite = 0x03,
  kVerify = 0x04,
  kFormatTrack = 0x05,
  kDescribeDrive = 0x08,
  kSetParameters = 0x09,
  kReadLong = 0x0A,
  kWriteLong = 0x0B,
  kSeek = 0x0C,
  kResetDisksOnly = 0x0D,
  kTestReady = 0x10,
  kRecalibrate = 0x11,
  kDiagnose = 0x14,
  kKindOfDrive = 0x15,
  kTestChange = 0x16,
  kSetKind = 0x17,
  kSetGeometry = 0x18,
};

enum DiskStatus : uint8_t {
  kSuccess = 0x00,
  kBadRequest = 0x01,
  kNoAddressMark = 0x02,
  kWriteProtected = 0x03,
  kSectorNotFound = 0x04,
  kResetFailed = 0x05,
  kMediaChanged = 0x06,
  kBadParameters = 0x07,
  kOverrun = 0x08,
  kBoundaryCrossed = 0x09,
  kBadSector = 0x0A,
  kUnsupportedMedia = 0x0C,
  kBadData = 0x10,
  kCorrectedData = 0x11,
  kControllerFailed = 0x20,
  kSeekFailed = 0x40,
  kTimeout = 0x80,
  kNotReady = 0xAA,
  kUndefinedError = 0xBB,
  kWriteFault = 0xCC,
};

}  // namespace seg286::bios
