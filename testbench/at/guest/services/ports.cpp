// SPDX-License-Identifier: MIT
// INT 14h, 17h and 05h.
#include "testbench/at/guest/services/services.hpp"

namespace seg286::check {
namespace {

// The board has no printer port. Three spare page registers of the DMA play its data, status and control.
constexpr uint16_t kPrinter = 0x84;
constexpr uint8_t kPrinterReady = 0xD8;

uint16_t printed;

void spool(Registers& registers) {
  if (registers.ax.h == 0) kBuffer[printed++] = registers.ax.l;
  registers.ax.h = 0x90;
}

void check_print_screen() {
  call(0x10, 0x0001);
  announce("AB\r\nC");
  {
    const Hook spooler(0x17, spool);
    call(0x05, 0);
  }
  expect(area8(0x100), 0);
  expect(printed, 2 + 25 * 42);
  expect(kBuffer[3], 'B');
  expect(kBuffer[2 + 42], 'C');
  call(0x05, 0);
  expect(area8(0x100), 0xFF);
  call(0x10, 0x0003);
}

}  // namespace

void check_serial() {
  expect(call(0x14, 0x00FA).ax.x & 0x60B0U, 0x60B0);  // 9600, even parity, 7 bits.
  expect(in8(0x3FB), 0x1A);
  out8(0x3FB, 0x80);
  expect(in8(0x3F8) | in8(0x3F9) << 8U, 12);
  call(0x14, 0x00E3);
  for (const char* text = "sent"; *text != 0; ++text)
    expect(call(0x14, 0x0100U | *text).ax.x & 0x80FFU, *text);
  while ((call(0x14, 0x0300).ax.h & 0x40U) == 0) {
  }
  if (!is_ours()) return;

  out8(0x3FC, 0x10);  // Loopback.
  call(0x14, 0x0158);
  expect(call(0x14, 0x0200).ax.x, 0x0058);
  call(0x14, 0x0159);
  call(0x14, 0x015A);
  wait_refreshes(200);
  expect(call(0x14, 0x0200).ax.x, 0x025A);  // An overrun.
  area8(0x7C) = 0;
  expect(call(0x14, 0x0200).ax.h, 0x80);
  out8(0x3FC, 0);
  expect(call(0x14, 0x0300, 0, 0, 1).ax.h, 0x80);
}

void check_printer() {
  area16(0x0A) = kPrinter;
  out8(kPrinter + 1, kPrinterReady);
  expect(call(0x17, 0x0100, 0, 0, 1).ax.h, 0x90);
  expect(in8(kPrinter + 2), 0x0C);
  expect(call(0x17, 0x0050, 0, 0, 1).ax.x, 0x9050);
  expect(in8(kPrinter), 0x50);
  out8(kPrinter + 1, 0x70);  // Busy, out of paper, and in error.
  expect(call(0x17, 0x0200, 0, 0, 1).ax.h, 0x38);
  if (!is_ours()) return;
  area8(0x79) = 0;
  expect(call(0x17, 0x0051, 0, 0, 1).ax.h, 0x39);
  check_print_screen();
}

}  // namespace seg286::check
