// SPDX-License-Identifier: MIT
// The display adapter, the 8042 with the keyboard, and the serial port.
#include "testbench/at/guest/devices/devices.hpp"

namespace seg286::check {
namespace {

constexpr uint8_t kKeyboardLine = 1, kSerialLine = 4;
constexpr uint16_t kFirstShown = 40;  // The screen starts at this cell, which only the 6845 can bring about.

void show(uint16_t row, const char* text) {
  for (far_ptr<uint16_t> cell(kVideoSelector, 2 * (kFirstShown + 80 * row)); *text != 0; ++cell)
    *cell = 0x0700U | *text++;
}

void tell_8042(uint16_t port, uint8_t byte) {
  await_port(0x64, 0x02, 0);
  out8(port, byte);
}

uint8_t next_key_byte() {
  await(kKeyboardLine);
  return in8(0x60);
}

bool high_memory_is_apart(bool gate) {
  tell_8042(0x64, 0xD1);
  tell_8042(0x60, gate ? 0xDF : 0xDD);
  wait_refreshes(10);
  return are_apart({kLowSelector, 0}, {kHighSelector, 0});
}

void send_serial(uint8_t byte) {
  await(kSerialLine);
  expect(in8(0x3FA), 0x02);
  out8(0x3F8, byte);
}

}  // namespace

void check_display() {
  const uint16_t crtc = asked_for('M') ? 0x3B4 : 0x3D4, status = crtc + 6;
  far_fill(far_ptr<void>(kVideoSelector, 0), 0, 0x1000);
  out16(crtc, kFirstShown << 8U | 13U);
  out16(crtc, 0x0100U | 14U);
  out8(crtc, 14);
  expect(in8(crtc + 1), 1);
  show(0, "Protected mode");
  await_port(status, 0x01, 0x01);
  await_port(status, 0x01, 0x00);
  expect(in8(status ^ 0x60U), 0xFF);  // The other adapter is absent.
  if (asked_for('M')) return;
  await_port(status, 0x08, 0x08);
  await_port(status, 0x08, 0x00);
}

void check_keyboard_controller() {
  listen(1U << kKeyboardLine);
  tell_8042(0x64, 0x20);
  expect(next_key_byte(), 0x45);
  tell_8042(0x60, 0xEE);
  expect(next_key_byte(), 0xEE);
  expect(high_memory_is_apart(false), false);
  expect(high_memory_is_apart(true), true);
  show(1, "Press q");
  expect(next_key_byte(), 0x10);
  expect(next_key_byte(), 0x90);
}

void check_uart() {
  out8(0x3FB, 0x80);
  out8(0x3F8, 1);
  out8(0x3F9, 0);
  out8(0x3FB, 0x03);
  out8(0x3FC, 0x0B);
  listen(1U << kSerialLine);
  out8(0x3F9, 0x01);
  await(kSerialLine);
  expect(in8(0x3FA), 0x04);
  const uint8_t received = in8(0x3F8);
  out8(0x3F9, 0x02);
  send_serial(received + 1);
  send_serial('!');
  out8(0x3F9, 0);
  await_port(0x3FD, 0x40, 0x40);
}

}  // namespace seg286::check
