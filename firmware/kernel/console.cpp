// SPDX-License-Identifier: MIT
// Formats messages and chooses their way out.
#include "firmware/kernel/console.hpp"

#include "firmware/kernel/clock.hpp"
#include "firmware/kernel/host.hpp"
#include "firmware/kernel/serial.hpp"

extern "C" [[noreturn]] void restart();

namespace seg286::kernel {
namespace {

constexpr uint16_t kExitPort = 0xF4;
constexpr uint8_t kCannotLoadStatus = 126;

void emit(char letter) {
  if (host::present()) return out8(host::kFirstPort + host::kDataPort, letter);
  serial::write(2, near_address(&letter), 1);
}

void emit_text(const char* text) {
  while (*text != '\0') emit(*text++);
}

void emit_number(uint16_t number, uint16_t base) {
  if (number >= base) emit_number(number / base, base);
  emit("0123456789abcdef"[number % base]);
}

void emit_line(host::Command command, const char* text, const uint16_t* numbers) {
  if (!host::present()) emit_text("seg286: ");
  for (; *text != '\0'; ++text) {
    if (*text == '%') {
      emit_number(*numbers++, *++text == 'x' ? 16 : 10);
    } else {
      emit(*text);
    }
  }
  if (!host::present()) emit('\n');
  host::run(command);
}

}  // namespace

void say(const char* text, uint16_t first, uint16_t second, uint16_t third) {
  const uint16_t numbers[] = {first, second, third};
  emit_line(host::Command::kMessage, text, numbers);
}

void refuse_program(const char* cause) {
  emit_line(host::Command::kRefused, cause, nullptr);
  finish(kCannotLoadStatus);
}

void finish(uint8_t status) {
  if (!host::present()) serial::report_status(status);
  clock::set_deadline(clock::kNever);
  out8(kExitPort, status);
  restart();
}

}  // namespace seg286::kernel
