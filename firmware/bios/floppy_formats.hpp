// SPDX-License-Identifier: MIT
// The kinds of diskette that each kind of drive takes.
#pragma once

#include "firmware/bios/data_area.hpp"

namespace seg286::bios::floppy {

// As the CMOS numbers them.
enum DriveType : uint8_t { kNoDrive, kDrive360, kDrive1200, kDrive720, kDrive1440 };

// What vector 1Eh points at.
struct Parameters {
  uint8_t specify[2];
  uint8_t motor_ticks;
  uint8_t size_code;
  uint8_t last_sector;
  uint8_t gap;
  uint8_t data_length;
  uint8_t format_gap;
  uint8_t filler;
  uint8_t settle_milliseconds;
  uint8_t start_eighths;  // Of a second.
};

// Of DataArea::floppy_media. The low three bits name the same combinations for older programs.
inline constexpr uint8_t kRateBits = 0xC0, kDoubleStep = 0x20, kEstablished = 0x10;

struct Format {
  Parameters parameters;
  uint8_t last_cylinder;
  uint8_t media;
  DriveType drive;
};

// These take and return addresses in the ROM. A drive's formats begin with its largest, and end with null.
const Format* first_format(DriveType drive);
const Format* next_format(const Format* format);
// The one with that rate and stepping, or else the first.
const Format* format_of(DriveType drive, uint8_t media);

DriveType drive_type(uint8_t drive);
// Points vector 1Eh at the ROM.
void use_default_parameters();

[[gnu::always_inline]] inline const Parameters& parameters() { return *vector<Parameters>(0x1E); }

}  // namespace seg286::bios::floppy
