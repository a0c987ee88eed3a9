// SPDX-License-Identifier: MIT
// INT 13h for diskettes, which is also INT 40h.
#include "firmware/bios/floppy.hpp"

#include "firmware/bios/floppy_controller.hpp"
#include "firmware/bios/floppy_formats.hpp"

namespace seg286::bios::floppy {
namespace {

[[gnu::always_inline]] inline uint8_t& media(const Registers& registers) {
  return data().floppy_media[registers.dx.l];
}

uint8_t count_drives() { return (drive_type(0) != kNoDrive ? 1 : 0) + (drive_type(1) != kNoDrive ? 1 : 0); }

[[gnu::always_inline]] inline DiskStatus go_to(uint8_t state, uint8_t cylinder, bool settle) {
  fdc::set_rate(state);
  return fdc::seek(has(state, kDoubleStep) ? 2 * cylinder : cylinder, settle);
}

// Starts the drive. Only a step with a diskette in it clears the change line.
DiskStatus start(const Registers& registers, bool writing) {
  fdc::start(registers.dx.l, writing);
  if (drive_type(registers.dx.l) == kDrive360 || !fdc::change_line()) return kSuccess;
  media(registers) &= ~kEstablished;
  fdc::seek(1, false);
  fdc::seek(0, false);
  return fdc::change_line() ? kTimeout : kMediaChanged;
}

// The right format finds cylinder 1 where it expects it.
DiskStatus establish_media(const Registers& registers) {
  for (const Format* format = first_format(drive_type(registers.dx.l)); format != nullptr;
       format = next_format(format)) {
    DiskStatus status = go_to(rom(*format).media, 1, true);
    if (status != kSuccess) return status;
    fdc::begin(fdc::kReadId, 0);
    status = fdc::finish();
    if (status == kTimeout) return status;
    if (status != kSuccess || data().floppy_result[fdc::kCylinder] != 1) continue;
    media(registers) = rom(*format).media;
    return kSuccess;
  }
  return kNoAddressMark;
}

const Format* present_format(const Registers& registers) {
  return format_of(drive_type(registers.dx.l), media(registers));
}

// A program's own table is obeyed. The ROM's cannot know the diskette.
[[gnu::always_inline]] inline const Parameters& track_parameters(const Registers& registers) {
  return vector(0x1E).selector() == kRomSegment ? rom(*present_format(registers)).parameters : parameters();
}

uint8_t last_sector(const Registers& registers) {
  const uint8_t given = parameters().last_sector, fitting = track_parameters(registers).last_sector;
  return given > fitting ? given : fitting;
}

// The controller's result names the sector that it would have done next.
uint8_t sectors_done(const Registers& registers) {
  const uint8_t head =
      data().floppy_result[fdc::kCylinder] != registers.cx.h ? 2 : data().floppy_result[fdc::kHead];
  const uint8_t done =
      (head - registers.dx.h) * last_sector(registers) + data().floppy_result[fdc::kSector] - registers.cx.l;
  return done <= registers.ax.l ? done : 0;
}

[[gnu::noinline]] bool prepare_transfer(const Registers& registers) {
  const uint32_t bytes = uint32_t{registers.ax.l} << (7U + (parameters().size_code & 7U));
  if (registers.ax.h == kVerify) return fdc::prepare_dma(fdc::kDmaVerify, 0, bytes);
  return fdc::prepare_dma(registers.ax.h == kRead ? fdc::kDmaToMemory : fdc::kDmaFromMemory,
                          physical_address(registers.es, registers.bx.x), bytes);
}

[[gnu::noinline]] void command_transfer(const Registers& registers) {
  fdc::begin(registers.ax.h == kWrite ? fdc::kWrite : fdc::kRead, registers.dx.h);
  fdc::send(registers.cx.h);
  fdc::send(registers.dx.h);
  fdc::send(registers.cx.l);
  fdc::send(parameters().size_code);
  fdc::send(last_sector(registers));
  fdc::send(rom(*present_format(registers)).parameters.gap);
  fdc::send(parameters().data_length);
}

DiskStatus transfer(Registers& registers) {
  const bool writing = registers.ax.h == kWrite;
  DiskStatus status = registers.ax.l == 0 ? kBadRequest : start(registers, writing);
  if (status == kSuccess && !has(media(registers), kEstablished)) status = establish_media(registers);
  if (status == kSuccess) status = go_to(media(registers), registers.cx.h, writing);
  if (status == kSuccess && !prepare_transfer(registers)) status = kBoundaryCrossed;
  if (status != kSuccess) {
    registers.ax.l = 0;
    return status;
  }
  command_transfer(registers);
  status = fdc::finish();
  if (status != kSuccess) registers.ax.l = status == kTimeout ? 0 : sectors_done(registers);
  return status;
}

[[gnu::noinline]] bool command_format(const Registers& registers) {
  const uint8_t sectors = track_parameters(registers).last_sector;
  if (!fdc::prepare_dma(fdc::kDmaFromMemory, physical_address(registers.es, registers.bx.x), 4 * sectors))
    return false;
  fdc::begin(fdc::kFormat, registers.dx.h);
  fdc::send(parameters().size_code);
  fdc::send(sectors);
  fdc::send(track_parameters(registers).format_gap);
  fdc::send(parameters().filler);
  return true;
}

DiskStatus format_track(const Registers& registers) {
  DiskStatus status = start(registers, true);
  if (status != kSuccess) return status;
  if (!has(media(registers), kEstablished))
    media(registers) = rom(*first_format(drive_type(registers.dx.l))).media;
  status = go_to(media(registers), registers.cx.h, true);
  if (status != kSuccess) return status;
  return command_format(registers) ? fdc::finish() : kBoundaryCrossed;
}

// AL: 1 for 360K in its own drive, 2 for 360K in a 1.2M drive, 3 for 1.2M, 4 for 720K.
DiskStatus set_kind(const Registers& registers) {
  ROM_CONSTANT static uint8_t kMedia[] = {0x93, 0x74, 0x15, 0x97};
  if (registers.ax.l < 1 || registers.ax.l > sizeof kMedia) return kBadRequest;
  const DiskStatus status = start(registers, false);
  if (status != kTimeout) media(registers) = rom(kMedia[registers.ax.l - 1]);
  return status;
}

DiskStatus set_geometry(Registers& registers) {
  for (const Format* format = first_format(drive_type(registers.dx.l)); format != nullptr;
       format = next_format(format)) {
    if (rom(*format).last_cylinder != registers.cx.h || rom(*format).parameters.last_sector != registers.cx.l)
      continue;
    if (start(registers, false) == kTimeout) return kTimeout;
    media(registers) = rom(*format).media;
    registers.es = kRomSegment;
    registers.di = in_rom(format).offset();
    return kSuccess;
  }
  return kUnsupportedMedia;
}

[[gnu::noinline]] void describe_drive(Registers& registers) {
  const DriveType type = drive_type(registers.dx.l);
  registers.ax.x = registers.cx.x = registers.es = registers.di = 0;
  registers.bx.x = type;
  registers.dx.x = count_drives();
  if (type == kNoDrive) return;
  const Format* format = first_format(type);
  registers.cx.h = rom(*format).last_cylinder;
  registers.cx.l = rom(*format).parameters.last_sector;
  registers.dx.h = 1;
  registers.es = kRomSegment;
  registers.di = in_rom(format).offset();
}

DiskStatus use_drive(Registers& registers) {
  switch (registers.ax.h) {
    case kRead:
    case kWrite:
    case kVerify:
      return transfer(registers);
    case kFormatTrack:
      return format_track(registers);
    case kTestChange:
      if (drive_type(registers.dx.l) == kDrive360) return kMediaChanged;  // It cannot tell.
      fdc::start(registers.dx.l, false);
      return fdc::change_line() ? kMediaChanged : kSuccess;
    case kSetKind:
      return set_kind(registers);
    case kSetGeometry:
      return set_geometry(registers);
    default:
      return kBadRequest;
  }
}

// 0 for none, 1 without a change line, 2 with one.
uint8_t kind_of_drive(uint8_t drive) { return smaller<uint8_t>(drive_type(drive), 2); }

}  // namespace

uint8_t initialize() {
  constexpr uint8_t k80Cylinders = 1, kSeveralRates = 2, kKnown = 4;
  use_default_parameters();
  for (uint8_t drive = 0; drive < 2; ++drive) {
    const DriveType type = drive_type(drive);
    if (type == kNoDrive) continue;
    const bool several = next_format(first_format(type)) != nullptr;
    data().floppy_abilities |=
        (kKnown | (several ? kSeveralRates : 0) | (type == kDrive360 ? 0 : k80Cylinders)) << (4U * drive);
    data().floppy_media[drive] = rom(*first_format(type)).media & ~kEstablished;
  }
  if (count_drives() != 0) data().floppy_status = fdc::reset();
  return count_drives();
}

extern "C" void floppy_service(Registers& registers) {
  enable_interrupts();
  const uint8_t function = registers.ax.h;
  uint8_t status = data().floppy_status;
  data().floppy_status = kSuccess;
  if (function == kLastStatus) {
    registers.ax.l = status;
  } else if (function == kReset) {
    status = fdc::reset();
  } else if (function == kDescribeDrive || function == kKindOfDrive) {
    status = kSuccess;
  } else if (drive_type(registers.dx.l) == kNoDrive) {
    status = registers.dx.l < 2 ? kTimeout : kBadRequest;
  } else {
    status = use_drive(registers);
    // A command that got no answer is still in the controller.
    if (status == kTimeout) fdc::reset();
    data().motor_ticks = parameters().motor_ticks;
  }
  data().floppy_status = status;
  registers.set_status(status);
  registers.flags |= kInterruptFlag;
  if (function == kDescribeDrive) describe_drive(registers);
  if (function == kKindOfDrive) registers.ax.h = kind_of_drive(registers.dx.l);
}

}  // namespace seg286::bios::floppy
