// SPDX-License-Identifier: MIT
// The WD1003 hard disk controller.
#pragma once

#include "firmware/bios/data_area.hpp"
#include "firmware/bios/disk_status.hpp"

namespace seg286::bios::hdc {

// What vectors 41h and 46h point at.
struct [[gnu::packed]] Parameters {
  uint16_t cylinders;
  uint8_t heads;
  uint16_t unused_3;
  uint16_t precompensation;  // From this cylinder on.
  uint8_t unused_7;
  uint8_t control;  // Bit 3: more than 8 heads. Bits 6 and 7: no retries.
  uint8_t unused_9[3];
  uint16_t landing_zone;
  uint8_t sectors;
  uint8_t unused_15;
};
static_assert(sizeof(Parameters) == 16);

constexpr uint8_t parameters_vector(uint8_t drive) { return drive == 0 ? 0x41 : 0x46; }
[[gnu::always_inline]] inline const Parameters& parameters(uint8_t drive) {
  return *vector<Parameters>(parameters_vector(drive));
}

enum Command : uint8_t {
  kRecalibrate = 0x10,
  kRead = 0x20,
  kReadLong = 0x22,
  kWrite = 0x30,
  kWriteLong = 0x32,
  kVerify = 0x40,
  kFormat = 0x50,
  kSeek = 0x70,
  kDiagnose = 0x90,
  kSetParameters = 0x91,
};

inline constexpr uint16_t kSectorBytes = 512, kEccBytes = 4;

DiskStatus reset();
// Selects the drive and the head, and tells whether the drive is ready.
DiskStatus select(uint8_t drive, uint8_t head);
// `place` is the cylinder and the sector, as CX has them for INT 13h.
void issue(Command command, uint8_t drive, uint16_t place, uint8_t count);
// Waits for the interrupt that ends a command or a sector.
DiskStatus finish();
DiskStatus diagnose();

// False if the controller does not ask for the data.
bool read_sector(far_ptr<uint8_t> to, bool with_ecc);
bool write_sector(far_ptr<const uint8_t> from, bool with_ecc);

}  // namespace seg286::bios::hdc
