// SPDX-License-Identifier: MIT
#include "firmware/bios/disk_controller.hpp"

#include "firmware/bios/interrupt_controllers.hpp"
#include "firmware/bios/wait.hpp"

namespace seg286::bios::hdc {
namespace {

enum Port : uint16_t {
  kDataPort = 0x1F0,
  kErrorPort = 0x1F1,
  kPrecompensationPort = 0x1F1,
  kCountPort,
  kSectorPort,
  kCylinderLowPort,
  kCylinderHighPort,
  kDrivePort,
  kStatusPort,
  kCommandPort = kStatusPort,
  kControlPort = 0x3F6
};
constexpr uint8_t kBusy = 0x80, kReady = 0x40, kFault = 0x20, kSeekComplete = 0x10, kWantsData = 0x08,
                  kCorrected = 0x04, kError = 0x01;
constexpr uint8_t kResetBit = 0x04, kManyHeads = 0x08, kNoRetries = 0xC0;
constexpr uint8_t kDiagnosedWell = 0x01;
constexpr uint16_t kPatience = 6000;  // Milliseconds.

bool await_idle() { return await_port(kStatusPort, kBusy, 0, kPatience); }
bool await_request() { return await_port(kStatusPort, kBusy | kWantsData, kWantsData, 100); }

[[gnu::always_inline]] inline bool await_interrupt() {
  const bool given_up = has(hook::call_hook(hook::kWaiting | hook::kDisk), hook::kCarry);
  const bool came = !given_up && await_flag(offsetof(DataArea, disk_interrupted), 0xFF, kPatience);
  data().disk_interrupted = 0;
  return came;
}

void send(Command command) {
  data().disk_interrupted = 0;
  pic::unmask(pic::kDisk);
  out8(kCommandPort, command);
}

DiskStatus explain(uint8_t error) {
  if (has(error, 0x80)) return kBadSector;
  if (has(error, 0x40)) return kBadData;
  if (has(error, 0x10)) return kSectorNotFound;
  if (has(error, 0x04)) return kBadRequest;
  if (has(error, 0x02)) return kSeekFailed;
  return has(error, 0x01) ? kNoAddressMark : kUndefinedError;
}

DiskStatus drive_status() {
  const uint8_t status = data().disk_status = in8(kStatusPort);
  if (has(status, kFault)) return kWriteFault;
  return has(status, kReady) ? kSuccess : kNotReady;
}

}  // namespace

DiskStatus reset() {
  out8(kControlPort, kResetBit);
  await_refresh();
  await_refresh();
  out8(kControlPort, data().disk_control & kManyHeads);
  return await_idle() && in8(kErrorPort) == kDiagnosedWell ? kSuccess : kResetFailed;
}

DiskStatus select(uint8_t drive, uint8_t head) {
  constexpr uint8_t kEccAnd512Bytes = 0xA0;
  if (!await_idle()) return kTimeout;
  data().disk_control = parameters(drive).control;
  out8(kControlPort, data().disk_control & kManyHeads);
  out8(kDrivePort, kEccAnd512Bytes | drive << 4U | (head & 0x0FU));
  const DiskStatus status = drive_status();
  if (status != kSuccess) return status;
  return await_port(kStatusPort, kSeekComplete, kSeekComplete, kPatience) ? kSuccess : kSeekFailed;
}

void issue(Command command, uint8_t drive, uint16_t place, uint8_t count) {
  const Register cx{place};
  out8(kPrecompensationPort, parameters(drive).precompensation / 4);
  out8(kCountPort, count);
  out8(kSectorPort, cx.l & 0x3FU);
  out8(kCylinderLowPort, cx.h);
  out8(kCylinderHighPort, cx.l >> 6U);
  const bool once = command >= kRead && command <= kVerify && has(data().disk_control, kNoRetries);
  send(static_cast<Command>(once ? command | 1U : command));
}

DiskStatus finish() {
  if (!await_interrupt() || !await_idle()) return kTimeout;
  const DiskStatus status = drive_status();
  if (status != kSuccess) return status;
  if (has(data().disk_status, kError)) return explain(data().disk_error = in8(kErrorPort));
  return has(data().disk_status, kCorrected) ? kCorrectedData : kSuccess;
}

DiskStatus diagnose() {
  if (!await_idle()) return kTimeout;
  send(kDiagnose);
  if (!await_interrupt() || !await_idle()) return kTimeout;
  data().disk_error = in8(kErrorPort);
  return data().disk_error == kDiagnosedWell ? kSuccess : kControllerFailed;
}

bool read_sector(far_ptr<uint8_t> to, bool with_ecc) {
  if (!await_request()) return false;
  asm volatile("pusha\nmov es, %0\nmov di, %1\nmov dx, %2\nmov cx, %3\nrep insw\npopa"
               :
               : "r"(to.selector()), "r"(to.offset()), "i"(kDataPort), "i"(kSectorBytes / 2)
               : "memory");
  for (uint8_t index = 0; with_ecc && index < kEccBytes; ++index) {
    if (!await_request()) return false;
    to[kSectorBytes + index] = in8(kDataPort);
  }
  return true;
}

bool write_sector(far_ptr<const uint8_t> from, bool with_ecc) {
  if (!await_request()) return false;
  asm volatile("pusha\npush ds\nmov ds, %0\nmov si, %1\nmov dx, %2\nmov cx, %3\nrep outsw\npop ds\npopa"
               :
               : "r"(from.selector()), "r"(from.offset()), "i"(kDataPort), "i"(kSectorBytes / 2)
               : "memory");
  for (uint8_t index = 0; with_ecc && index < kEccBytes; ++index) {
    if (!await_request()) return false;
    out8(kDataPort, from[kSectorBytes + index]);
  }
  return true;
}

extern "C" void disk_interrupt() {
  data().disk_interrupted = 0xFF;
  pic::end_slave_interrupt();
  hook::call_hook(hook::kFinished | hook::kDisk);
}

}  // namespace seg286::bios::hdc
