// SPDX-License-Identifier: MIT
// The 8254, the MC146818 and the two 8259As.
#include "testbench/at/guest/devices/devices.hpp"

namespace seg286::check {
namespace {

constexpr uint16_t kTenMilliseconds = 11932;

void start_counter(uint8_t counter, uint8_t mode, uint16_t count) {
  out8(0x43, counter << 6U | 0x30U | mode << 1U);
  out8(0x40 + counter, count);
  out8(0x40 + counter, count >> 8U);
}

uint16_t read_counter(uint8_t counter) {
  out8(0x43, counter << 6U);
  const uint8_t low = in8(0x40 + counter);
  return uint16_t{in8(0x40 + counter)} << 8U | low;
}

// Counter 2 counts only while port 61h opens its gate. Each refresh is 18 counts.
void check_gate_and_refresh() {
  out8(0x61, 0);
  start_counter(2, 0, 2000);
  wait_refreshes(10);
  expect(read_counter(2), 2000);
  out8(0x43, 0xE8);  // Read back the status.
  expect(in8(0x42), 0x30);
  out8(0x61, 1);
  wait_refreshes(100);
  expect(in8(0x61) & 0x20U, 0);
  expect_within(2000 - read_counter(2), 1780, 1880);
  wait_refreshes(12);
  expect(in8(0x61) & 0x20U, 0x20);
  out8(0x61, 0);
}

// 64 periods of the clock are 62.5 ms, which is 6.25 ticks.
void check_clock_against_timer() {
  expect(read_cmos(0x0D), 0x80);
  services[8] = [] { expect(read_cmos(0x0C) & 0xC0U, 0xC0); };
  read_cmos(0x0C);
  write_cmos(0x0B, 0x42);
  listen(1U << 8U);
  interrupts_on();
  await(8);
  services[8] = [] { read_cmos(0x0C); };
  start_counter(0, 2, kTenMilliseconds);
  wait_refreshes(2);
  const uint16_t start = interrupts[0];
  for (uint8_t period = 0; period < 64; ++period) await(8);
  interrupts_off();
  expect(interrupts[0] - start, 6);
  expect_within(kTenMilliseconds - read_counter(0), 2500, 3100);
  write_cmos(0x0B, 0x02);
  read_cmos(0x0C);
}

uint8_t read_register(uint16_t controller, bool in_service) {
  out8(controller, in_service ? 0x0B : 0x0A);
  return in8(controller);
}

// Brings about requests of the timer and the clock, and returns the line that is served first.
uint8_t first_served() {
  static volatile uint8_t first;
  interrupts_off();
  first = 0xFF;
  services[0] = [] { first = first == 0xFF ? 0 : first; };
  services[8] = [] {
    first = first == 0xFF ? 8 : first;
    expect(read_register(0x20, true) << 8U | read_register(0xA0, true), 0x0401);
    write_cmos(0x0B, 0x02);
    read_cmos(0x0C);
  };
  write_cmos(0x0B, 0x42);
  wait_refreshes(700);
  expect((read_register(0x20, false) & 0x05U) << 8U | (read_register(0xA0, false) & 0x01U), 0x0501);
  await(8);
  wait_refreshes(10);
  services[0] = nullptr;
  return first;
}

}  // namespace

void check_timers() {
  start_counter(0, 2, kTenMilliseconds);
  check_gate_and_refresh();
  check_clock_against_timer();
}

void check_interrupt_controllers() {
  expect(first_served(), 0);
  out8(0x20, 0xC1);  // Line 1 has the lowest priority, and so the slave has the highest.
  expect(first_served(), 8);
  out8(0x20, 0xC7);

  out8(0x21, 0xFF);
  const uint16_t before = interrupts[0];
  wait_refreshes(700);
  expect(interrupts[0], before);
  listen(0);
  wait_refreshes(1);
  expect(interrupts[0], before + 1);
}

}  // namespace seg286::check
