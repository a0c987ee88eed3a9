// SPDX-License-Identifier: MIT
// INT 13h on a hard disk of type 17: 977 cylinders, 5 heads and 17 sectors.
#include "testbench/at/guest/services/services.hpp"

namespace seg286::check {
namespace {

// The host has numbered the sectors of this cylinder, from 0.
constexpr uint16_t kCylinder = 700;

Registers use_disk(uint16_t ax, uint16_t head = 0, uint16_t sector = 1, uint16_t offset = 0,
                   uint16_t cylinder = kCylinder) {
  return call(0x13, ax, offset, cylinder << 8U | (cylinder >> 8U) << 6U | sector, head << 8U | 0x80U);
}

void check_disk_description() {
  expect(area8(0x75), 1);
  const far_ptr<const uint8_t> table = vector_at(0x41);
  expect(table.offset(), 0xE401 + 16 * 16);
  expect(*far_ptr<const uint16_t>(table), 977);
  expect(table[2], 5);
  expect(table[14], 17);
  const Registers drive = use_disk(0x0800);
  expect(status(drive), 0);
  expect(drive.cx.x, 0xCFD1);
  expect(drive.dx.x, 0x0401);
  const Registers kind = use_disk(0x1500);
  expect(status(kind), 3);
  expect(kind.cx_dx() == 976L * 5 * 17, true);
  expect(status(call(0x13, 0x1500, 0, 0, 0x81)), 0);
  expect(status(call(0x13, 0x0201, 0, 1, 0x81)), 0x101);
  expect(status(call(0x13, 0x4100, 0x55AA, 0, 0x80)), 0x101);
  if (is_ours()) expect(status(call(0x13, 0x0800, 0, 0, 0x81)), 0x107);
}

void check_disk_transfers() {
  expect(status(use_disk(0x0203, 3, 16, 0x0108)), 0);
  for (uint16_t index = 0; index < 3; ++index)
    expect(is_sector(kBuffer + 0x108 + 512 * index, 3 * 17 + 15 + index), true);
  expect(status(use_disk(0x0202, 0, 1, 0xFE00)), 0);  // No DMA, and so no boundary.
  expect(is_sector({0x5000, 0}, 1), true);
  expect(status(use_disk(0x0281)), 0x109);
  expect(use_disk(0x0201, 0, 18).carry(), true);
  expect(use_disk(0x0100).ax.l, 0x04);
  expect(status(use_disk(0x0411)), 0);

  make_sector(kBuffer, 0xCAFE);
  make_sector(kBuffer + 512, 0xCAFF);
  const Registers written = use_disk(0x0302, 1, 17);
  expect(status(written), 0);
  if (is_ours()) expect(written.ax.l, 2);

  kBuffer[2 * 516] = 0xEE;
  expect(status(use_disk(0x0A02, 1, 17)), 0);
  expect(is_sector(kBuffer, 0xCAFE), true);
  expect(is_sector(kBuffer + 516, 0xCAFF), true);
  expect(kBuffer[2 * 516], 0xEE);
  expect(status(use_disk(0x0B02, 0, 5)), 0);
  expect(status(use_disk(0x0201, 0, 6)), 0);
  expect(is_sector(kBuffer, 0xCAFF), true);
}

void check_disk_format() {
  for (uint16_t index = 0; index < 17; ++index) kBufferWords[index] = (index * 6 % 17 + 1) << 8U;
  expect(status(use_disk(0x0511, 4)), 0);
  expect(status(use_disk(0x0201, 4, 9)), 0);
  expect(is_sector(kBuffer, 4 * 17 + 8), false);
}

}  // namespace

void check_disk() {
  check_disk_description();
  constexpr uint16_t kWithoutData[] = {0x0000, 0x0900, 0x0C00, 0x0D00, 0x1000, 0x1100, 0x1400};
  for (const uint16_t function : kWithoutData) expect(status(use_disk(function)), 0);
  check_disk_transfers();
  check_disk_format();
}

}  // namespace seg286::check
