// SPDX-License-Identifier: MIT
// Runs the groups of checks whose letters the boot sector has in place of its maker's name.
#include "testbench/at/guest/services/services.hpp"

namespace seg286::check {
namespace {

constexpr uint16_t kPaint = 0xA55A, kPaintedWords = 128;
constexpr uint16_t kOwnBytes = 12;  // What call_interrupt() has on the stack above the interrupt's frame.

uint16_t deepest[0x20];
uint8_t hooks;

[[gnu::noinline]] uint16_t call_on_painted_stack(uint8_t vector, Registers& registers) {
  uint16_t top = 0;
  asm volatile("mov %0, sp" : "=r"(top));
  volatile uint16_t* const bottom = reinterpret_cast<volatile uint16_t*>(top) - kPaintedWords;
  interrupts_off();
  for (uint16_t index = 0; index < kPaintedWords; ++index) bottom[index] = kPaint;
  interrupts_on();
  call_interrupt(vector, registers);
  uint16_t untouched = 0;
  while (bottom[untouched] == kPaint) ++untouched;
  return 2 * (kPaintedWords - untouched) - kOwnBytes;
}

void report_stack() {
  text::print("bytes of stack:");
  for (uint8_t vector = 0; vector < 0x20; ++vector) {
    if (deepest[vector] == 0) continue;
    text::put(' ');
    text::print_hex(vector);
    text::put('=');
    text::print_decimal(deepest[vector]);
  }
  text::put('\n');
  for (const uint16_t bytes : deepest) {
    if (bytes != 0) expect_within(bytes, 6, 160);
  }
}

}  // namespace

Registers call(uint8_t vector, Registers registers) {
  const uint16_t si = registers.si;
  registers.ds = 0x5678;
  const uint16_t depth = call_on_painted_stack(vector, registers);
  // A hook's own frames are not the BIOS's.
  if (hooks == 0 && depth > deepest[vector]) deepest[vector] = depth;
  if (registers.si != si || registers.ds != 0x5678) expect(vector, 0);
  return registers;
}

Registers call(uint8_t vector, uint16_t ax, uint16_t bx, uint16_t cx, uint16_t dx, uint16_t es) {
  return call(vector, {es, 0, 0xD1D1, 0x5151, 0xB9B9, 0, {bx}, {dx}, {cx}, {ax}, 0, 0, 0, 0});
}

bool is_ours() { return *far_ptr<const uint16_t>(0xF000, 0xE000) == ('s' | 'e' << 8U); }

Hook::Hook(uint8_t vector, Handler handler) : vector_(vector), before_(vector_at(vector)) {
  handlers[vector] = handler;
  ++hooks;
  interrupts_off();
  vector_at(vector) = {code_selector(), entry_of(vector)};
  interrupts_on();
}

Hook::~Hook() {
  interrupts_off();
  vector_at(vector_) = before_;
  interrupts_on();
  --hooks;
}

void wait_ticks(uint16_t count) {
  for (const uint16_t start = area16(0x6C); static_cast<uint16_t>(area16(0x6C) - start) < count;) halt();
}

void announce(const char* text) {
  while (*text != 0) call(0x10, 0x0E00U | *text++, 7);
}

extern "C" void boot_main(uint16_t drive) {
  expect(drive, asked_for('H') ? 0x80 : 0);
  if (asked_for('r')) check_restart();
  if (asked_for('a')) check_data_area();
  if (asked_for('m')) check_system();
  if (asked_for('t')) check_time();
  if (asked_for('v')) check_video();
  if (asked_for('k')) check_keyboard();
  if (asked_for('s')) check_serial();
  if (asked_for('p')) check_printer();
  if (asked_for('f')) check_floppy();
  if (asked_for('c')) check_floppy_changes();
  if (asked_for('d')) check_disk();
  report_stack();
  finish();
}

}  // namespace seg286::check
