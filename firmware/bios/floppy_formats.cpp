// SPDX-License-Identifier: MIT
#include "firmware/bios/floppy_formats.hpp"

#include "firmware/bios/cmos.hpp"

namespace seg286::bios::floppy {
namespace {

constexpr Parameters with_track(uint8_t sectors, uint8_t gap, uint8_t format_gap) {
  return {{0xDF, 0x02}, 37, 2, sectors, gap, 0xFF, format_gap, 0xF6, 15, 8};
}
constexpr Parameters kNine = with_track(9, 0x2A, 0x50), kFifteen = with_track(15, 0x1B, 0x54),
                     kEighteen = with_track(18, 0x1B, 0x6C);

ROM_CONSTANT Format kFormats[] = {
    {kNine, 39, 0x93, kDrive360}, {kFifteen, 79, 0x15, kDrive1200},  {kNine, 39, 0x74, kDrive1200},
    {kNine, 79, 0x97, kDrive720}, {kEighteen, 79, 0x17, kDrive1440}, {kNine, 79, 0x97, kDrive1440},
    {{}, 0, 0, kNoDrive},
};

}  // namespace

extern "C" ROM_CONSTANT_AT(EFC7) Parameters default_diskette_parameters = kFifteen;

const Format* first_format(DriveType drive) {
  const Format* format = kFormats;
  while (rom(*format).drive != drive) ++format;
  return format;
}

const Format* next_format(const Format* format) {
  return rom(format[1]).drive == rom(*format).drive ? format + 1 : nullptr;
}

const Format* format_of(DriveType drive, uint8_t media) {
  for (const Format* format = first_format(drive); format != nullptr; format = next_format(format)) {
    if (!has(rom(*format).media ^ media, kRateBits | kDoubleStep)) return format;
  }
  return first_format(drive);
}

DriveType drive_type(uint8_t drive) {
  const uint8_t type = drive < 2 ? cmos::drive_type(cmos::kFloppyTypes, drive) : 0;
  return type <= kDrive1440 ? static_cast<DriveType>(type) : kNoDrive;
}

void use_default_parameters() {
  const bool larger = drive_type(0) == kDrive1440;
  vector(0x1E) = in_rom(larger ? &first_format(kDrive1440)->parameters : &default_diskette_parameters);
}

}  // namespace seg286::bios::floppy
