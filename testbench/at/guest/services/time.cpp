// SPDX-License-Identifier: MIT
// INT 08h, 1Ah and 70h, and the waits of INT 15h.
#include "testbench/at/guest/services/services.hpp"

namespace seg286::check {
namespace {

volatile uint16_t time_calls;
void count_time_call(Registers& /*registers*/) { time_calls = time_calls + 1; }

void check_ticks() {
  // The count was set from the clock, which started at midnight.
  const uint8_t second = call(0x1A, 0x0200).dx.h;
  const uint16_t seconds = second - 6 * (second >> 4U);
  expect_within(call(0x1A, 0).dx.x + 20, 18 * seconds, 18 * seconds + 50);

  wait_ticks(1);
  call(0x1A, 0x0100, 0, 0x0018, 0x00AE);
  expect(area16(0x6E), 0x0018);
  expect(call(0x1A, 0).ax.l, 0);
  time_calls = 0;
  const Hook user(0x1C, count_time_call);
  while (time_calls < 3) halt();
  const Registers after_midnight = call(0x1A, 0);
  expect(after_midnight.ax.l, 1);
  expect(after_midnight.cx.x, 0);
  expect(after_midnight.dx.x, 1);
  expect(call(0x1A, 0).ax.l, 0);
}

void check_clock() {
  call(0x1A, 0x0500, 0, 0x1996, 0x0228);
  call(0x1A, 0x0300, 0, 0x2359, 0x5800);
  const Registers time = call(0x1A, 0x0200);
  expect(time.carry(), false);
  expect(time.cx.x, 0x2359);
  expect_within(time.dx.x, 0x5800, 0x5900);

  time_calls = 0;
  const Hook alarm(0x4A, count_time_call);
  expect(call(0x1A, 0x0600, 0, 0x0000, 0x0100).carry(), false);
  expect(call(0x1A, 0x0600, 0, 0x0000, 0x0500).carry(), true);
  wait_ticks(25);
  expect(time_calls, 0);
  wait_ticks(35);
  expect(time_calls, 1);
  call(0x1A, 0x0700);
  expect(read_cmos(0x0B), 0x02);
  const Registers date = call(0x1A, 0x0400);
  expect(date.cx.x, 0x1996);
  expect(date.dx.x, 0x0229);
  expect(call(0x1A, 0x0900).carry(), true);
}

void check_waits() {
  wait_ticks(1);
  const uint16_t start = area16(0x6C);
  expect(call(0x15, 0x8600, 0, 0x0003, 0x0D40).carry(), false);  // 200 ms are 3.6 ticks.
  expect(area16(0x6C) - start, 3);

  const far_ptr<volatile uint8_t> flag(kBuffer);
  *flag = 0;
  wait_ticks(1);
  expect(call(0x15, 0x8300, 0, 0x0001, 0x3880).carry(), false);  // 80 ms
  expect(call(0x15, 0x8300, 0, 0, 1000).carry(), true);
  expect(call(0x15, 0x8600, 0, 0, 1000).carry(), true);
  wait_ticks(1);
  expect(*flag, 0);
  wait_ticks(1);
  expect(*flag, 0x80);

  *flag = 0;
  call(0x15, 0x8300, 0, 0, 20000);
  call(0x15, 0x8301);
  wait_ticks(2);
  expect(*flag, 0);
}

}  // namespace

void check_time() {
  check_ticks();
  check_clock();
  check_waits();
}

}  // namespace seg286::check
