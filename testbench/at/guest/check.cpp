// SPDX-License-Identifier: MIT
#include "testbench/at/guest/check.hpp"

void seg286::text::put(char character) { out8(0xE9, character); }

namespace seg286::check {

extern "C" const char interrupt_entries;

namespace {

constexpr uint16_t kEntryBytes = 3;

uint16_t checks, failures;

uint16_t boot_sector_word(uint16_t offset) { return *far_ptr<const uint16_t>(code_selector(), offset); }

}  // namespace

void expect_within(uint16_t got, uint16_t least, uint16_t most, const char* file, int line) {
  ++checks;
  if (got >= least && got <= most) return;
  ++failures;
  text::print(file);
  text::put(':');
  text::print_decimal(line);
  text::print(": got ");
  text::print_hex(got);
  text::print(", wanted ");
  text::print_hex(least);
  if (most != least) {
    text::print(" to ");
    text::print_hex(most);
  }
  text::put('\n');
}

void expect(uint16_t got, uint16_t wanted, const char* file, int line) {
  expect_within(got, wanted, wanted, file, line);
}

void finish() {
  text::print_decimal(checks);
  text::print(" checks, ");
  text::print_decimal(failures);
  text::print(" failed\n");
  for (;;) out8(0xF4, failures == 0 && checks != 0 ? 0 : 1);
}

bool asked_for(char letter) {
  for (uint16_t offset = 3; offset < 11; ++offset) {
    if (static_cast<char>(boot_sector_word(offset)) == letter) return true;
  }
  return false;
}

uint16_t sectors_per_track() { return boot_sector_word(0x18); }
uint16_t heads() { return boot_sector_word(0x1A); }
uint16_t cylinders() { return boot_sector_word(0x13) / heads() / sectors_per_track(); }

bool is_sector(far_ptr<const uint8_t> bytes, uint16_t number) {
  for (uint16_t index = 2; index < 512; ++index) {
    if (bytes[index] != static_cast<uint8_t>(number + index)) return false;
  }
  return *far_ptr<const uint16_t>(bytes) == number;
}

void make_sector(far_ptr<uint8_t> bytes, uint16_t number) {
  for (uint16_t index = 2; index < 512; ++index) bytes[index] = number + index;
  *far_ptr<uint16_t>(bytes) = number;
}

uint16_t entry_of(uint8_t vector) { return offset_of(&interrupt_entries) + kEntryBytes * vector; }

extern "C" void on_interrupt(Registers& registers) {
  const uint16_t vector = (registers.handler - entry_of(1)) / kEntryBytes;
  if (handlers[vector] != nullptr) return handlers[vector](registers);
  text::print("an unexpected interrupt: ");
  expect(vector, 0xFFFF);
  finish();
}

uint8_t read_cmos(uint8_t index) {
  out8(0x70, index);
  return in8(0x71);
}

void write_cmos(uint8_t index, uint8_t value) {
  out8(0x70, index);
  out8(0x71, value);
}

void wait_refreshes(uint16_t count) {
  for (uint8_t phase = in8(0x61) & 0x10U; count != 0; --count, phase ^= 0x10U) {
    while ((in8(0x61) & 0x10U) == phase) {
    }
  }
}

bool are_apart(far_ptr<volatile uint16_t> low, far_ptr<volatile uint16_t> high) {
  *low = 0x1111;
  *high = 0x2222;
  return *low == 0x1111;
}

}  // namespace seg286::check
