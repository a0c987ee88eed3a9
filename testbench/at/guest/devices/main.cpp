// SPDX-License-Identifier: MIT
// Enters protected mode through the BIOS, checks every device there, and leaves by a shutdown.
#include "testbench/at/guest/devices/devices.hpp"

namespace seg286::check {
namespace {

constexpr uint8_t kFirstVector = 0x20, kVectors = 0x30;
constexpr uint16_t kCodeSelector = 0x30;

Descriptor gdt[12], idt[kVectors];
uint16_t awaited[16];

uint16_t machine_status() {
  uint16_t word = 0;
  asm volatile("smsw %0" : "=r"(word));
  return word;
}

void on_line(Registers& registers) {
  const uint16_t line = (registers.handler - entry_of(kFirstVector + 1)) / (entry_of(1) - entry_of(0));
  if (services[line] != nullptr) services[line]();
  interrupts[line] = interrupts[line] + 1;
  if (line >= 8) out8(0xA0, 0x60 + line - 8);  // Specific ends of interrupt.
  out8(0x20, 0x60 + (line >= 8 ? 2 : line));
}

void enter_protected_mode() {
  for (uint8_t vector = 0; vector < kVectors; ++vector)
    idt[vector] = {entry_of(vector), kCodeSelector, 0, 0x86, 0};
  for (uint8_t line = 0; line < 16; ++line) handlers[kFirstVector + line] = on_line;
  gdt[1] = segment(kDataBase + offset_of(gdt), sizeof gdt - 1);
  gdt[2] = segment(kDataBase + offset_of(idt), sizeof idt - 1);
  gdt[3] = gdt[4] = gdt[5] = segment(kDataBase, 0xFFFF);
  gdt[6] = segment(kCodeBase, 0xFFFF, 0x9B);
  gdt[8] = segment(0x400, 0xFF);
  gdt[kVideoSelector / 8] = segment(asked_for('M') ? 0xB0000 : 0xB8000, 0xFFF);
  gdt[kHighSelector / 8] = segment(kHighBase, 0xFFFF);
  gdt[kLowSelector / 8] = segment(kLowBase, 0xFFFF);
  Registers registers{};
  registers.ax.x = 0x8900;
  registers.bx.x = kFirstVector << 8U | (kFirstVector + 8);
  registers.es = data_selector();
  registers.si = offset_of(gdt);
  call_interrupt(0x15, registers);
  expect(registers.ax.h, 0);
  expect(registers.ds << 8U | registers.es, 0x1820);
  expect(registers.flags & bios::kInterruptFlag, 0);
  expect(in8(0x21) & in8(0xA1), 0xFF);
}

// The AT turns the 80287's error into IRQ 13, and keeps BUSY until port F0h is written.
void check_coprocessor() {
  static volatile int16_t number = 1764;
  static volatile uint16_t status;
  static const uint16_t kUnmasked = 0x037B;
  asm volatile("fninit\ndb 0xDB, 0xE4\nfild word %0\nfsqrt\nfistp word %0\nfwait" : : "m"(number) : "memory");
  expect(number, 42);
  services[13] = [] {
    out8(0xF0, 0);
    asm volatile("fnstsw %0\nfnclex" : : "m"(status) : "memory");
  };
  listen(1U << 13U);
  asm volatile("fldcw %0\nfld1\nfldz\nfdivp st1, st0" : : "m"(kUnmasked));
  await(13);
  expect(status & 0x00FFU, 0x0084);
  out8(0xF1, 0);
}

void give_up(const char* what, uint16_t which) {
  text::print(what);
  expect(which, 0xFFFF);
  finish();
}

}  // namespace

void listen(uint16_t lines) {
  out8(0x21, ~(lines | 0x05U));
  out8(0xA1, ~lines >> 8U);
}

void await(uint8_t line) {
  const uint16_t start = interrupts[0];
  for (interrupts_off(); interrupts[line] == awaited[line];) {
    if (static_cast<uint16_t>(interrupts[0] - start) > 100) give_up("no interrupt on a line: ", line);
    asm volatile("sti\nhlt\ncli" : : : "memory");
  }
  interrupts_on();
  ++awaited[line];
}

void await_port(uint16_t port, uint8_t mask, uint8_t wanted) {
  for (uint16_t tries = 0; (in8(port) & mask) != wanted; ++tries) {
    if (tries == 0xFFFF) give_up("no answer at a port: ", port);
  }
}

extern "C" void boot_main() {
  enter_protected_mode();
  expect(machine_status() & 1U, 1);
  check_timers();
  check_interrupt_controllers();
  check_dma_registers();
  check_floppy_controller();
  check_disk_controller();
  check_display();
  check_keyboard_controller();
  check_uart();
  check_coprocessor();

  write_cmos(0x3F, 0x5A);
  reset_and_resume(0x0A, 1);
  expect(machine_status() & 1U, 0);
  expect(read_cmos(0x3F), 0x5A);
  finish();
}

}  // namespace seg286::check
