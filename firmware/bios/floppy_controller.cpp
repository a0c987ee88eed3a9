// SPDX-License-Identifier: MIT
#include "firmware/bios/floppy_controller.hpp"

#include "firmware/bios/floppy_formats.hpp"
#include "firmware/bios/interrupt_controllers.hpp"
#include "firmware/bios/wait.hpp"

namespace seg286::bios::fdc {
namespace {

constexpr uint16_t kStatusPort = 0x3F4, kDataPort = 0x3F5, kRatePort = 0x3F7;
constexpr uint8_t kReady = 0x80, kToProcessor = 0x40;
constexpr uint8_t kSpecify = 0x03, kRecalibrate = 0x07, kSenseInterrupt = 0x08, kSeek = 0x0F;
constexpr uint8_t kInterrupted = 0x80;                   // Of DataArea::floppy_calibrated.
constexpr uint8_t kHowItEnded = 0xC0, kAbnormal = 0x40;  // Of status 0.

[[gnu::always_inline]] inline uint8_t selected() { return (data().floppy_motors >> 4U) & 3U; }

void write_control(uint8_t mode) { out8(kControlPort, data().floppy_motors << 4U | selected() | mode); }

void change_calibrated(uint8_t keep, uint8_t set) {
  const InterruptsOff guard;
  data().floppy_calibrated = (data().floppy_calibrated & keep) | set;
}

void forget_interrupt() { change_calibrated(0xFF & ~kInterrupted, 0); }

// A byte that the controller refused is noticed here.
[[gnu::always_inline]] inline bool await_interrupt() {
  if (data().floppy_status == kTimeout) return false;
  const bool given_up = has(hook::call_hook(hook::kWaiting | hook::kFloppy), hook::kCarry);
  const bool came = !given_up && await_flag(offsetof(DataArea, floppy_calibrated), kInterrupted, 2000);
  forget_interrupt();
  return came;
}

bool read_result(uint8_t bytes) {
  for (uint8_t index = 0; index < bytes; ++index) {
    if (!await_port(kStatusPort, kReady | kToProcessor, kReady | kToProcessor, 20)) return false;
    data().floppy_result[index] = in8(kDataPort);
  }
  return true;
}

bool sense_interrupt() {
  send(kSenseInterrupt);
  return read_result(2);
}

[[gnu::always_inline]] inline DiskStatus step(uint8_t command, uint8_t position) {
  forget_interrupt();
  send(command);
  send(selected());
  if (command == kSeek) send(position);
  if (!await_interrupt()) return kTimeout;
  if (!sense_interrupt()) return kControllerFailed;
  return has(data().floppy_result[kStatus0], kHowItEnded) ? kSeekFailed : kSuccess;
}

DiskStatus explain(uint8_t status1) {
  if (has(status1, 0x80)) return kSectorNotFound;  // Past the end of the cylinder.
  if (has(status1, 0x20)) return kBadData;
  if (has(status1, 0x10)) return kOverrun;
  if (has(status1, 0x04)) return kSectorNotFound;
  if (has(status1, 0x02)) return kWriteProtected;
  return has(status1, 0x01) ? kNoAddressMark : kControllerFailed;
}

}  // namespace

DiskStatus reset() {
  data().floppy_status = kSuccess;
  disable_interrupts();
  data().floppy_calibrated = 0;
  write_control(0x08);
  await_refresh();
  write_control(kRunning);
  pic::unmask(pic::kFloppy);
  if (!await_interrupt()) return kControllerFailed;
  // It reports a change of the ready line for each of four drives.
  for (uint8_t drive = 0; drive < 4; ++drive) {
    if (!sense_interrupt()) return kControllerFailed;
  }
  send(kSpecify);
  send(floppy::parameters().specify[0]);
  send(floppy::parameters().specify[1] & 0xFEU);  // Always with DMA.
  return data().floppy_status == kSuccess ? kSuccess : kControllerFailed;
}

void start(uint8_t drive, bool writing) {
  disable_interrupts();
  const uint8_t before = data().floppy_motors;
  data().motor_ticks = 0xFF;
  data().floppy_motors = (before & 0x0FU) | 1U << drive | drive << 4U;
  write_control(kRunning);
  enable_interrupts();
  if (has(before, 1U << drive) || has(hook::call_hook(hook::kWaiting | hook::kMotor), hook::kCarry)) return;
  // A read at the wrong speed only fails, and is tried again.
  const uint8_t eighths = floppy::parameters().start_eighths;
  delay(125U * (writing ? eighths : smaller<uint8_t>(eighths, 4)));
}

bool change_line() { return has(in8(kRatePort), 0x80); }

void set_rate(uint8_t media) {
  data().floppy_rate = (data().floppy_rate & ~floppy::kRateBits) | (media & floppy::kRateBits);
  out8(kRatePort, media >> 6U);
}

DiskStatus seek(uint8_t position, bool settle) {
  const uint8_t drive = selected();
  // One recalibration gives up after 77 steps, and a drive may have 80.
  for (uint8_t tries = 0; !has(data().floppy_calibrated, 1U << drive); ++tries) {
    const DiskStatus status = step(kRecalibrate, 0);
    if (status == kSeekFailed && tries == 0) continue;
    if (status != kSuccess) return status;
    change_calibrated(0xFF, 1U << drive);
    data().floppy_cylinders[drive] = 0;
  }
  if (data().floppy_cylinders[drive] == position) return kSuccess;
  data().floppy_cylinders[drive] = position;
  const DiskStatus status = step(kSeek, position);
  if (status != kSuccess) change_calibrated(~(1U << drive), 0);
  if (settle) delay(floppy::parameters().settle_milliseconds);
  return status;
}

bool prepare_dma(DmaMode mode, uint32_t address, uint32_t bytes) {
  constexpr uint16_t kAddress = 0x04, kCount = 0x05, kMask = 0x0A, kMode = 0x0B, kClearPointer = 0x0C,
                     kPage = 0x81;
  constexpr uint8_t kChannel = 2, kMasked = 4;
  if ((address & 0xFFFFU) + bytes > 0x10000) return false;
  const InterruptsOff guard;
  out8(kMask, kMasked | kChannel);
  out8(kClearPointer, 0);
  out8(kMode, mode);
  out8(kAddress, address);
  out8(kAddress, address >> 8U);
  out8(kPage, address >> 16U);
  out8(kCount, bytes - 1);
  out8(kCount, (bytes - 1) >> 8U);
  out8(kMask, kChannel);
  return true;
}

void begin(Command command, uint8_t head) {
  forget_interrupt();
  send(command);
  send((head & 1U) << 2U | selected());
}

void send(uint8_t byte) {
  if (data().floppy_status == kTimeout) return;
  if (await_port(kStatusPort, kReady | kToProcessor, kReady, 20)) {
    out8(kDataPort, byte);
  } else {
    data().floppy_status = kTimeout;
  }
}

DiskStatus finish() {
  if (!await_interrupt()) return kTimeout;
  if (!read_result(sizeof data().floppy_result)) return kControllerFailed;
  const uint8_t end = data().floppy_result[kStatus0] & kHowItEnded;
  if (end == 0) return kSuccess;
  return end == kAbnormal ? explain(data().floppy_result[kStatus1]) : kControllerFailed;
}

extern "C" void floppy_interrupt() {
  data().floppy_calibrated |= kInterrupted;
  pic::end_master_interrupt();
  hook::call_hook(hook::kFinished | hook::kFloppy);
}

}  // namespace seg286::bios::fdc
