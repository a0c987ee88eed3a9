// SPDX-License-Identifier: MIT
// INT 16h.
#include "firmware/bios/keyboard.hpp"

#include "firmware/bios/key_codes.hpp"
#include "firmware/bios/keyboard_controller.hpp"

namespace seg286::bios::keyboard {
namespace {

constexpr uint8_t kNewFunctions = 0x10;

[[gnu::always_inline]] inline uint16_t& slot(uint16_t offset) {
  return *far_ptr<uint16_t>(kDataSegment, offset);
}

uint16_t after(uint16_t offset) {
  return offset + 2 >= data().key_buffer_end ? data().key_buffer_start : offset + 2;
}

// Puts the next key in AX, and drops those before it that this function does not report.
bool peek(Registers& registers, uint8_t function) {
  for (; data().key_head != data().key_tail; data().key_head = after(data().key_head)) {
    const uint16_t stored = slot(data().key_head);
    const bool is_new = has(function, kNewFunctions);
    const uint16_t code = is_new ? keys::for_new_programs(stored) : keys::for_old_programs(stored);
    if (!is_new && code == keys::kNoKey) continue;
    registers.ax.x = code;
    return true;
  }
  return false;
}

void read_key(Registers& registers, uint8_t function) {
  if (!peek(registers, function)) hook::call_hook(hook::kWaiting | hook::kKeyboard);
  disable_interrupts();
  while (!peek(registers, function)) sleep_until_interrupt();
  data().key_head = after(data().key_head);
}

uint8_t keys_held() {
  const uint8_t held = data().keys_held;
  return (held & ~(keys::kSystemRequestHeld | keys::kPaused | keys::kInsert)) |
         (data().keyboard_mode & (keys::kControl | keys::kAlt)) |
         (has(held, keys::kSystemRequestHeld) ? 0x80 : 0);
}

void set_repeat(uint8_t delay, uint8_t rate) {
  constexpr uint8_t kSetTypematic = 0xF3;
  if (delay < 4 && rate < 32) kbc::command_keyboard(kSetTypematic, delay << 5U | rate);
}

}  // namespace

void initialize() {
  data().key_buffer_start = offsetof(DataArea, key_buffer);
  data().key_buffer_end = offsetof(DataArea, key_buffer) + sizeof data().key_buffer;
  forget_keys();
}

void forget_keys() { data().key_head = data().key_tail = data().key_buffer_start; }

bool store_key(uint16_t code) {
  const uint16_t tail = data().key_tail, next = after(tail);
  if (next == data().key_head) return false;
  slot(tail) = code;
  data().key_tail = next;
  return true;
}

extern "C" void keyboard_service(Registers& registers) {
  const uint8_t function = registers.ax.h;
  switch (function) {
    case 0x00:
    case 0x10:
      kbc::update_lights();
      read_key(registers, function);
      break;
    case 0x01:
    case 0x11:
      kbc::update_lights();
      registers.set_flag(kZeroFlag, !peek(registers, function));
      registers.flags |= kInterruptFlag;  // Or a loop around this call would never see a key.
      break;
    case 0x12:
      registers.ax.h = keys_held();
      [[fallthrough]];
    case 0x02:
      registers.ax.l = data().shift_state;
      break;
    case 0x03:
      if (registers.ax.l == 0x05) set_repeat(registers.bx.h, registers.bx.l);
      break;
    case 0x05:
      registers.ax.l = store_key(registers.cx.x) ? 0 : 1;
      break;
    default:
      break;
  }
}

}  // namespace seg286::bios::keyboard
