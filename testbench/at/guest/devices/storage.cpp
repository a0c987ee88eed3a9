// SPDX-License-Identifier: MIT
// The two 8237s, the uPD765 with a 1.2M diskette, and the WD1003 with a disk of 4 heads.
#include "testbench/at/guest/devices/devices.hpp"

namespace seg286::check {
namespace {

constexpr uint8_t kFloppyLine = 6, kDiskLine = 14;
constexpr uint8_t kFloppyCylinder = 30;

void write_pair(uint16_t port, uint16_t value) {
  out8(port, value);
  out8(port, value >> 8U);
}

uint16_t read_pair(uint16_t port) {
  const uint8_t low = in8(port);
  return uint16_t{in8(port)} << 8U | low;
}

template <class... Bytes>
void command_floppy(Bytes... bytes) {
  ((await_port(0x3F4, 0xC0, 0x80), out8(0x3F5, bytes)), ...);
}

uint8_t floppy_result() {
  await_port(0x3F4, 0xC0, 0xC0);
  return in8(0x3F5);
}

// Status 0, and the cylinder.
uint16_t sense_floppy() {
  command_floppy(0x08);
  const uint16_t status = floppy_result();
  return status << 8U | floppy_result();
}

// On head 1, to or from the buffer above the first megabyte. Returns status 0 and status 1.
uint16_t move_floppy_sectors(bool write, uint8_t sector, uint8_t count) {
  out8(0x0A, 0x06);
  out8(0x0C, 0);
  out8(0x0B, write ? 0x4A : 0x46);
  write_pair(0x04, 0);
  out8(0x81, kHighBase >> 16U);
  write_pair(0x05, 512 * count - 1);
  out8(0x0A, 0x02);
  command_floppy(write ? 0x45 : 0x66, 0x04, kFloppyCylinder, 1, sector, 2, 15, 0x1B, 0xFF);
  await(kFloppyLine);
  const uint16_t status0 = floppy_result(), status1 = floppy_result();
  for (uint8_t rest = 0; rest < 5; ++rest) floppy_result();
  return status0 << 8U | status1;
}

void command_disk(uint8_t command, uint8_t head, uint8_t sector, uint8_t count) {
  await_port(0x1F7, 0xC0, 0x40);
  out8(0x1F2, count);
  out8(0x1F3, sector);
  out8(0x1F4, 300 & 0xFFU);
  out8(0x1F5, 300 >> 8U);
  out8(0x1F6, 0xA0U | head);
  out8(0x1F7, command);
}

uint8_t disk_status() {
  await(kDiskLine);
  return in8(0x1F7) & 0xFDU;  // Without the index pulse.
}

}  // namespace

void check_dma_registers() {
  out8(0x0C, 0);
  out8(0xD8, 0);
  write_pair(0x02, 0x1234);
  write_pair(0xC6, 0x5678);
  out8(0x8B, 0x9A);
  expect(read_pair(0x02), 0x1234);
  expect(read_pair(0xC6), 0x5678);
  expect(in8(0x8B), 0x9A);
}

void check_floppy_controller() {
  constexpr uint16_t kFirst = (2 * kFloppyCylinder + 1) * 15;
  listen(1U << kFloppyLine);
  out8(0x3F2, 0x18);
  out8(0x3F2, 0x1C);
  await(kFloppyLine);
  for (uint16_t drive = 0; drive < 4; ++drive) expect(sense_floppy() >> 8U, 0xC0 + drive);
  command_floppy(0x03, 0xDF, 0x02, 0x07, 0);
  await(kFloppyLine);
  expect(sense_floppy(), 0x2000);
  command_floppy(0x0F, 0, kFloppyCylinder);
  await(kFloppyLine);
  expect(sense_floppy(), 0x2000 + kFloppyCylinder);

  out8(0x3F7, 1);
  expect(move_floppy_sectors(false, 1, 1), 0x4401);  // At the wrong rate.
  out8(0x3F7, 0);
  in8(0x08);
  expect(move_floppy_sectors(false, 4, 2), 0x0400);
  expect(is_sector(kHighBuffer, kFirst + 3) && is_sector(kHighBuffer + 512, kFirst + 4), true);
  expect(in8(0x08) & 0x0FU, 0x04);
  expect(read_pair(0x04), 1024);

  // With the second 8237 shut, the first cannot reach the bus.
  out8(0xD4, 0x04);
  expect(move_floppy_sectors(false, 1, 1), 0x4410);
  out8(0xD4, 0x00);

  make_sector(kHighBuffer, 0xF10F);
  expect(move_floppy_sectors(true, 9, 1), 0x0400);
  out8(0x3F2, 0x0C);
}

void check_disk_controller() {
  const far_ptr<uint16_t> words(kHighBuffer);
  listen(1U << kDiskLine);
  out8(0x3F6, 0);
  command_disk(0x91, 3, 1, 17);
  expect(disk_status(), 0x50);

  command_disk(0x20, 1, 17, 2);
  for (uint16_t sector = 0; sector < 2; ++sector) {
    expect(disk_status(), 0x58);
    for (uint16_t index = 0; index < 256; ++index) words[index] = in16(0x1F0);
    expect(is_sector(kHighBuffer, 33 + sector), true);
  }

  make_sector(kHighBuffer, 0xD15C);
  command_disk(0x30, 3, 2, 1);
  await_port(0x1F7, 0x88, 0x08);
  for (uint16_t index = 0; index < 256; ++index) out16(0x1F0, words[index]);
  expect(disk_status(), 0x50);

  command_disk(0x50, 2, 1, 17);
  await_port(0x1F7, 0x88, 0x08);
  for (uint16_t index = 0; index < 256; ++index) out16(0x1F0, (index + 1) << 8U);
  expect(disk_status(), 0x50);
  expect(in8(0x1F2), 0);  // Formatting counts the sectors down.

  command_disk(0x40, 0, 18, 1);
  expect(disk_status(), 0x51);
  expect(in8(0x1F1), 0x10);
}

}  // namespace seg286::check
