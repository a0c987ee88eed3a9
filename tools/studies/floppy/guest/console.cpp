// SPDX-License-Identifier: MIT
#include "tools/studies/floppy/guest/console.hpp"

#include "firmware/bios/registers.hpp"

namespace seg286::console {
namespace {

constexpr int kLinesOfAPage = 24;

uint16_t serial_port;
int present_column, lines;
char page = '1';

bios::Registers ask_bios(uint8_t vector, uint16_t ax) {
  bios::Registers registers{};
  registers.ax.x = ax;
  registers.bx.x = 7;
  call_interrupt(vector, registers);
  return registers;
}

void show(char character) { ask_bios(0x10, 0x0E00U | static_cast<uint8_t>(character)); }

void send(char character) {
  constexpr uint8_t kLineStatus = 5, kCanSend = 0x20;
  if (serial_port == 0) return;
  for (uint16_t patience = 1000; patience != 0 && (in8(serial_port + kLineStatus) & kCanSend) == 0;)
    --patience;
  out8(serial_port, character);
}

void clear_screen() { ask_bios(0x10, ask_bios(0x10, 0x0F00).ax.l == 7 ? 7 : 2); }

void turn_page() {
  for (const char* text = "Press a key for page "; *text != 0; ++text) show(*text);
  show(++page);
  ask_bios(0x16, 0);
  clear_screen();
  lines = 0;
}

}  // namespace

void open() {
  constexpr uint8_t kLineControl = 3, kDivisorAccess = 0x80, kEightBits = 0x03;
  clear_screen();
  serial_port = *far_ptr<const uint16_t>(0x40, 0);
  if (serial_port == 0) return;
  out8(serial_port + kLineControl, kDivisorAccess);
  out8(serial_port, 1);  // 115,200 bits a second.
  out8(serial_port + 1, 0);
  out8(serial_port + kLineControl, kEightBits);
}

void move_to(int column) {
  while (present_column < column) text::put(' ');
}

int column() { return present_column; }

}  // namespace seg286::console

void seg286::text::put(char character) {
  if (console::lines == console::kLinesOfAPage) console::turn_page();
  if (character == '\n') put('\r');
  console::show(character);
  console::send(character);
  console::present_column = character == '\n' ? 0 : console::present_column + 1;
  if (character == '\n') ++console::lines;
}
