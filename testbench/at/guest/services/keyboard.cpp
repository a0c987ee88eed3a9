// SPDX-License-Identifier: MIT
// INT 09h and 16h. Some keys are typed by the host. The others are put in by the hook INT 15h 4Fh, which
// reaches keys that the board's keyboard lacks.
#include "testbench/at/guest/services/services.hpp"

namespace seg286::check {
namespace {

constexpr uint16_t kNone = 0xFFFF;

volatile uint16_t substitute, last_request, key_calls;

void keyboard_hook(Registers& registers) {
  if (registers.ax.h == 0x85) last_request = registers.ax.x;
  registers.set_flag(bios::kCarryFlag, registers.ax.h == 0x4F && substitute != kNone);
  if (registers.ax.h != 0x4F || substitute == 0) return;
  registers.ax.l = substitute;
  substitute = 0;
}

void count_key_call(Registers& /*registers*/) { key_calls = key_calls + 1; }

void inject(const char* codes) {
  for (; *codes != 0; ++codes) {
    substitute = static_cast<uint8_t>(*codes);
    asm volatile("int 9" : : : "memory");
  }
}

uint16_t take(uint16_t functions = 0) {
  const Registers next = call(0x16, functions | 0x0100U);
  if ((next.flags & bios::kZeroFlag) != 0) return kNone;
  expect(call(0x16, functions).ax.x, next.ax.x);
  return next.ax.x;
}

void check_typed_keys() {
  announce("Type now");
  constexpr uint16_t kTyped[] = {0x1E61, 0x2C5A, 0x2E03, 0x3B00, 0x1051, 0x1071, 0x1C0D};
  for (const uint16_t code : kTyped) {
    expect(call(0x16, 0).ax.x, code);
    if (code == 0x1051) expect(area8(0x97) & 0x87U, 0x04);
  }
  // The key after Ctrl-NumLock ends the pause and is lost. Until then the program stands still.
  announce("Pause now");
  expect(call(0x16, 0).ax.x, 0x1579);
  wait_ticks(3);
  call(0x16, 0x0305, 0x0104);
  expect(area8(0x97) & 0x80U, 0);
}

struct Combination {
  const char* codes;
  uint16_t old_code, new_code;
};
constexpr Combination kCombinations[] = {
    {"\x01\x81", 0x011B, 0x011B},
    {"\x36\x03\xB6", 0x0340, 0x0340},
    {"\x2A\x0F\xAA", 0x0F00, 0x0F00},
    {"\x2A\x28\xAA", 0x2822, 0x2822},
    {"\x3A\xBA\x2A\x32\xAA\x3A\xBA", 0x326D, 0x326D},
    {"\x1D\x03\x9D", 0x0300, 0x0300},
    {"\x1D\x0E\x9D", 0x0E7F, 0x0E7F},
    {"\x1D\x1B\x9D", 0x1B1D, 0x1B1D},
    {"\x1D\x02\x9D", kNone, kNone},
    {"\x1D\x0F\x9D", kNone, 0x9400},
    {"\x38\x2D\xB8", 0x2D00, 0x2D00},
    {"\x38\x0D\xB8", 0x8300, 0x8300},
    {"\x38\x1A\xB8", kNone, 0x1A00},
    {"\x38\x39\xB8", 0x3920, 0x3920},
    {"\x2A\x3B\xAA", 0x5400, 0x5400},
    {"\x1D\x44\x9D", 0x6700, 0x6700},
    {"\x38\x3C\xB8", 0x6900, 0x6900},
    {"\x57", kNone, 0x8500},
    {"\x38\x58\xB8", kNone, 0x8C00},
    {"\x48", 0x4800, 0x4800},
    {"\x4C", kNone, 0x4C00},
    {"\x4E", 0x4E2B, 0x4E2B},
    {"\x2A\x48\xAA", 0x4838, 0x4838},
    {"\x45\xC5\x53\x45\xC5", 0x532E, 0x532E},
    {"\x1D\x49\x9D", 0x8400, 0x8400},
    {"\xE0\x2A\xE0\x4B\xE0\xAA", 0x4B00, 0x4BE0},
    {"\xE0\x1D\xE0\x4D\xE0\x9D", 0x7400, 0x74E0},
    {"\x38\xE0\x48\xB8", kNone, 0x9800},
    {"\xE0\x1C", 0x1C0D, 0xE00D},
    {"\xE0\x35", 0x352F, 0xE02F},
    {"\x38\x50\x50\x4B\xB8", 0x00E0, 0x00E0},
};

void check_combinations() {
  for (const Combination& combination : kCombinations) {
    inject(combination.codes);
    expect(take(), combination.old_code);
    inject(combination.codes);
    expect(take(0x1000), combination.new_code);
  }
  substitute = kNone;
  asm volatile("int 9" : : : "memory");
  expect(take(), kNone);
}

void check_shift_state() {
  inject("\x2A\x1D\xE0\x38\x46\x9D");  // With Ctrl, Scroll Lock is Break.
  take();
  inject("\x46\x46\x52\x52");
  expect(call(0x16, 0x0200).ax.l, 0x1A);
  expect(call(0x16, 0x1200).ax.x, 0x181A);
  inject("\xD2\xC6\xAA\xE0\xB8");
  take();
  inject("\x52\x52\xD2\x46\xC6");
  expect(take(), 0x5200);
  expect(take(), kNone);
  expect(call(0x16, 0x1200).ax.x, 0x0080);
}

void check_special_keys() {
  const Hook on_break(0x1B, count_key_call), on_print(0x05, count_key_call);
  key_calls = 0;
  area8(0x71) = 0;
  inject("\x1E\x1D\x46\xC6\x9D");
  expect(key_calls, 1);
  expect(area8(0x71), 0x80);
  expect(take(), 0);
  inject("\x2A\x37\xB7\xAA");
  expect(key_calls, 2);
  inject("\x54");
  expect(last_request, 0x8500);
  inject("\xD4");
  expect(last_request, 0x8501);
  expect(take(), kNone);
}

void check_buffer() {
  for (uint16_t count = 0; count < 16; ++count)
    expect(call(0x16, 0x0500, 0, 0x100 + count).ax.l, count < 15 ? 0 : 1);
  inject("\x1E");
  for (uint16_t count = 0; count < 15; ++count) expect(take(), 0x100 + count);
  expect(take(), kNone);
}

}  // namespace

void check_keyboard() {
  check_typed_keys();
  const Hook hook(0x15, keyboard_hook);
  check_special_keys();  // Before any E0h, from which a BIOS may conclude that the keyboard has 101 keys.
  check_combinations();
  check_shift_state();
  check_buffer();
}

}  // namespace seg286::check
