// SPDX-License-Identifier: MIT
// The data area and the ROM's fixed addresses, INT 11h, 12h and 15h, the shutdown codes, and stray
// interrupts.
#include "testbench/at/guest/services/services.hpp"

namespace seg286::check {
namespace {

volatile uint16_t system_calls;
void count_call(Registers& /*registers*/) { system_calls = system_calls + 1; }

bool a20_open() { return are_apart({0, 0x600}, {0xFFFF, 0x610}); }

void set_a20(bool open) {
  out8(0x64, 0xD1);
  wait_refreshes(20);
  out8(0x60, open ? 0xDF : 0xDD);
  wait_refreshes(20);
}

Registers move_block(Descriptor from, Descriptor to, uint16_t words) {
  static Descriptor table[6];
  table[2] = from;
  table[3] = to;
  Registers registers{};
  registers.ax.x = 0x8700;
  registers.cx.x = words;
  registers.es = data_selector();
  registers.si = offset_of(table);
  return call(0x15, registers);
}

void check_block_moves() {
  const Descriptor low = segment(0x40000, 0xFFFF), high = segment(0x140000, 0x1FF),
                   back = segment(0x40200, 0x1FF);
  make_sector(kBuffer, 77);
  const Registers moved = move_block(low, high, 256);
  expect(status(moved), 0);
  expect(moved.flags & (bios::kZeroFlag | bios::kInterruptFlag), bios::kZeroFlag | bios::kInterruptFlag);
  expect(moved.cx.x, 256);
  expect(a20_open(), false);
  make_sector(kBuffer, 78);
  expect(status(move_block(high, back, 256)), 0);
  expect(is_sector(kBuffer + 512, 77), true);
  expect(status(move_block(low, high, 257)), 0x102);
  expect(status(move_block(low, segment(0x140000, 0x1FF, 0x91), 1)), 0x102);
  if (!is_ours()) return;
  set_a20(true);
  expect(status(move_block(low, high, 1)), 0);
  expect(a20_open(), true);
  set_a20(false);
}

void check_shutdown_codes() {
  const uint8_t masks = in8(0x21);
  const far_ptr<const uint8_t> bootstrap = vector_at(0x19);
  vector_at(0x19) = {code_selector(), offset_of(&resume_point)};
  constexpr uint8_t kCodes[] = {0x0A, 0x05, 0x04, 0x0B, 0x0C};
  for (int index = 0; index < (is_ours() ? 5 : 2); ++index) {
    reset_and_resume(kCodes[index], index % 2);
    expect(read_cmos(0x0F), 0);
    if (is_ours()) expect(in8(0x21), masks);
    out8(0x21, masks);
    interrupts_on();
  }
  vector_at(0x19) = bootstrap;

  // Code 5 ends the interrupt from whose handler the reset came.
  {
    const Hook timer(0x08, count_call);
    for (system_calls = 0; system_calls == 0;) halt();
  }
  reset_and_resume(0x05, 0);
  out8(0x20, 0x0B);
  expect(in8(0x20), 0);
  out8(0x21, masks);
  interrupts_on();
}

// The serial port interrupts when it is enabled with nothing to send.
void check_stray_interrupt() {
  out8(0x21, in8(0x21) & ~0x10U);
  out8(0x3FC, 0x08);
  out8(0x3F9, 0x02);
  wait_refreshes(20);
  expect(area8(0x6B), 0x10);
  expect(in8(0x21) & 0x10U, 0x10);
  out8(0x3F9, 0);
  out8(0x3FC, 0);
}

void check_redirections() {
  system_calls = 0;
  const Hook irq2(0x0A, count_call), nmi(0x02, count_call);
  asm volatile("int 0x71" : : : "memory");
  expect(system_calls, 1);
  // A division by zero that is not masked. The FWAIT would last for ever if BUSY were not released.
  static const uint16_t kUnmasked = 0x037B;
  asm volatile("fninit\nfldcw %0\nfld1\nfldz\nfdivp st1, st0" : : "m"(kUnmasked));
  wait_refreshes(20);
  asm volatile("fninit\nfwait" : : : "memory");
  expect(system_calls, 2);
}

}  // namespace

void check_data_area() {
  expect(call(0x11, 0).ax.x, asked_for('M') ? 0x0233 : 0x0223);
  expect(call(0x12, 0).ax.x, 640);
  expect(call(0x15, 0x8800).ax.x, 1024);
  expect(area16(0x00), 0x3F8);
  expect(area16(0x02) | area16(0x08), 0);
  expect(area16(0x80), 0x1E);
  expect(area16(0x82), 0x3E);
  expect(a20_open(), false);
  expect(*far_ptr<const uint8_t>(0xF000, 0xFFFE), 0xFC);
  expect(*far_ptr<const uint16_t>(0xF000, 0xFFF1), 0xE05B);
  expect(*far_ptr<const uint8_t>(0xF000, 0xFF53), 0xCF);
  expect(*far_ptr<const uint16_t>(0xF000, 0xE729), 1047);
  struct Fixed {
    uint8_t vector;
    uint16_t offset;
  };
  constexpr Fixed kFixed[] = {{0x02, 0xE2C3}, {0x05, 0xFF54}, {0x08, 0xFEA5}, {0x09, 0xE987}, {0x0E, 0xEF57},
                              {0x10, 0xF065}, {0x11, 0xF84D}, {0x12, 0xF841}, {0x14, 0xE739}, {0x15, 0xF859},
                              {0x16, 0xE82E}, {0x17, 0xEFD2}, {0x19, 0xE6F2}, {0x1A, 0xFE6E}, {0x1C, 0xFF53},
                              {0x1D, 0xF0A4}, {0x1E, 0xEFC7}};
  for (const Fixed& fixed : kFixed) {
    expect(vector_at(fixed.vector).offset(), fixed.offset);
    expect(vector_at(fixed.vector).selector(), 0xF000);
  }
  expect(vector_at(0x60).selector(), 0);

  const Registers described = call(0x15, 0xC000);
  const far_ptr<const uint8_t> table(described.es, described.bx.x);
  expect(status(described), 0);
  expect(table.offset(), 0xE6F5);
  expect(table[0], 8);
  expect(table[2], 0xFC);
  expect(table[5], 0x70);
}

void check_system() {
  expect(status(call(0x15, 0xE820)), 0x186);
  expect(status(call(0x15, 0x0000)), 0x186);
  for (uint16_t hook = 0x8000; hook <= 0x8200; hook += 0x100) expect(status(call(0x15, hook)), 0);
  expect(status(call(0x15, 0x8500)), 0);
  expect(status(call(0x15, 0x9001)), 0);
  const Registers key = call(0x15, 0x4F1E);
  expect(key.carry(), true);
  expect(key.ax.l, 0x1E);
  expect(call(0x15, 0x8400).ax.l, 0xF0);
  const Registers sticks = call(0x15, 0x8400, 1, 1, 1);
  expect(sticks.ax.x | sticks.bx.x | sticks.cx.x | sticks.dx.x, 0);
  asm volatile("int 2");  // With no parity error it returns.
  check_block_moves();
  check_stray_interrupt();
  check_redirections();
  check_shutdown_codes();
}

// The program is booted four times, and counts them in the CMOS.
void check_restart() {
  constexpr uint8_t kBoots = 0x38;
  const uint8_t boots = read_cmos(kBoots);
  write_cmos(kBoots, boots + 1);
  if (area16(0x72) != (boots < 3 ? 0 : 0x1234) || vector_at(0x61).selector() != (boots == 1 ? 0x77 : 0)) {
    expect(boots, 0xFFFF);
    finish();
  }
  vector_at(0x61) = {0x77, 0};  // Only INT 19h leaves the vectors alone.
  if (boots == 0) asm volatile("int 0x19");
  if (boots == 1) reset_and_resume(0, 1);
  if (boots == 2) {
    announce("Press Ctrl-Alt-Del");
    for (;;) halt();
  }
  expect(boots, 3);
}

}  // namespace seg286::check
