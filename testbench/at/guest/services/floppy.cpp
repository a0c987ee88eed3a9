// SPDX-License-Identifier: MIT
// INT 13h on the diskette that was booted, whatever its size, and on those that the host puts in after it.
#include "testbench/at/guest/services/services.hpp"

namespace seg286::check {
namespace {

constexpr uint16_t kRead = 0x0200, kWrite = 0x0300, kVerify = 0x0400;

uint16_t number_of(uint16_t cylinder, uint16_t head, uint16_t sector) {
  return (cylinder * 2 + head) * sectors_per_track() + sector - 1;
}

Registers transfer(uint16_t ax, uint16_t cylinder, uint16_t head, uint16_t sector, uint16_t offset = 0) {
  return call(0x13, ax, offset, cylinder << 8U | sector, head << 8U);
}

bool reads_well(uint16_t cylinder, uint16_t head, uint16_t sector) {
  const Registers result = transfer(kRead | 1U, cylinder, head, sector);
  return status(result) == 0 && result.ax.l == 1 && is_sector(kBuffer, number_of(cylinder, head, sector));
}

// 360K and 1.2M diskettes are in a 1.2M drive, and the others in their own.
void check_description() {
  const uint16_t sectors = sectors_per_track();
  const bool small = cylinders() == 40, large_drive = small || sectors == 15;
  const Registers drive = call(0x13, 0x0800);
  expect(drive.ax.x | drive.carry(), 0);
  expect(drive.bx.l, large_drive ? 2 : sectors == 9 ? 3 : 4);
  expect(drive.cx.x, 0x4F00U | (large_drive ? 15 : sectors));
  expect(drive.dx.x, 0x0101);
  expect(far_ptr<const uint8_t>(drive.es, drive.di)[4], drive.cx.l);
  expect(area8(0x90), small ? 0x74 : sectors == 15 ? 0x15 : sectors == 9 ? 0x97 : 0x17);
  expect(status(call(0x13, 0x1500)), 2);
  expect(status(call(0x13, 0x1500, 0, 0, 1)), 0);
  expect(call(0x13, 0x0800, 0, 0, 1).cx.x, 0);
  expect(status(call(0x13, 0x1600)), 0);
  expect(status(call(0x13, 0x4100)), 0x101);
  expect(call(0x13, 0x0201, 0, 1, 0x80).carry(), true);
}

void check_reading() {
  const uint16_t last = sectors_per_track();
  expect(reads_well(cylinders() - 1, 1, last), true);
  expect(status(call(0x13, 0)), 0);
  expect(reads_well(9, 0, 1), true);
  expect(status(transfer(kRead | 1U, 9, 0, last + 1)), 0x104);
  expect(status(call(0x13, 0x0100)), 0x104);
  expect(area8(0x41), 4);
  expect(status(transfer(kRead | 2U, 9, 0, 1, 0xFD00)), 0x109);
  kBuffer[0] = 0xEE;
  expect(transfer(kVerify | 2U, 9, 1, 1).ax.x, 2);
  expect(kBuffer[0], 0xEE);
  if (!is_ours()) return;
  expect(transfer(kRead | 3U, 9, 1, last - 1).ax.x, 0x0402);
  expect(status(call(0x13, 0x0201, 0, 1, 1)), 0x180);
}

// With the end of the track in a table of its own, a program can read on into the other side.
void check_own_table() {
  static uint8_t table[11];
  const far_ptr<const uint8_t> before = vector_at(0x1E);
  far_copy(far_ptr<uint8_t>(table), before, sizeof table);
  table[4] = 8;
  vector_at(0x1E) = far_ptr<uint8_t>(table);
  expect(transfer(kRead | 2U, 12, 0, 8).ax.x, 2);
  expect(is_sector(kBuffer + 512, number_of(12, 1, 1)), true);
  vector_at(0x1E) = before;
}

// The host finds both in the image afterwards.
void check_writing() {
  make_sector(kBuffer, 0xBEEF);
  expect(transfer(kWrite | 1U, 20, 1, 3).ax.x, 1);
  expect(reads_well(20, 1, 2), true);

  const uint16_t sectors = sectors_per_track();
  expect(status(call(0x13, 0x1800, 0, 0x4F21)), 0x10C);
  const Registers format = call(0x13, 0x1800, 0, (cylinders() - 1) << 8U | sectors);
  expect(status(format), 0);
  if (cylinders() == 40) {
    area8(0x90) = 0x15;
    expect(status(call(0x13, 0x1702)), 0);
    expect(area8(0x90), 0x74);
  }
  const far_ptr<const uint8_t> before = vector_at(0x1E);
  vector_at(0x1E) = {format.es, format.di};
  for (uint16_t index = 0; index < sectors; ++index) {
    kBufferWords[2 * index] = 21;
    kBufferWords[2 * index + 1] = 0x0201 + index;
  }
  expect(status(transfer(0x0500U | sectors, 21, 0, 1)), 0);
  vector_at(0x1E) = before;
  expect(status(transfer(kRead | 1U, 21, 0, sectors)), 0);
  expect(kBuffer[511], 0xF6);
}

volatile uint16_t waits, finishes;

void watch_hooks(Registers& registers) {
  if (registers.ax.x == 0x9001) waits = waits + 1;
  if (registers.ax.x == 0x9101) finishes = finishes + 1;
  registers.set_flag(bios::kCarryFlag, false);
}

void check_hooks_and_motor() {
  {
    const Hook hook(0x15, watch_hooks);
    expect(reads_well(21, 1, 1), true);
    expect(waits, 1);
    expect(finishes, 1);
  }
  // With no ticks, waiting has to manage without them.
  out8(0x21, in8(0x21) | 1U);
  expect(reads_well(22, 1, 1), true);
  out8(0x21, in8(0x21) & ~1U);
  expect(area8(0x3F) & 1U, 1);
  wait_ticks(38);
  expect(area8(0x3F) & 1U, 0);
}

void await_host(const char* request) {
  announce(request);
  call(0x16, 0);
}

}  // namespace

void check_floppy() {
  check_description();
  check_reading();
  check_own_table();
  check_writing();
  check_hooks_and_motor();
}

// Booted from the larger of the drive's two kinds of diskette. Every diskette is write-protected.
void check_floppy_changes() {
  expect(status(transfer(kWrite | 1U, 20, 0, 1)), 0x103);
  await_host("Take it out");
  expect(status(call(0x13, 0x1600)), 0x106);
  expect(status(transfer(kRead | 1U, 20, 0, 1)), 0x180);
  await_host("Put in the smaller");
  expect(status(transfer(kRead | 1U, 20, 0, 1)), 0x106);
  expect(status(call(0x13, 0x1600)), 0);
  expect(status(transfer(kRead | 1U, 20, 0, 1)), 0);
  expect(is_sector(kBuffer, 20 * 2 * 9), true);
  expect(area8(0x90), sectors_per_track() == 15 ? 0x74 : 0x97);
}

}  // namespace seg286::check
