// SPDX-License-Identifier: MIT
#include "firmware/bios/keyboard_controller.hpp"

#include "firmware/bios/wait.hpp"

namespace seg286::bios::kbc {
namespace {

constexpr uint8_t kOutputFull = 0x01, kInputFull = 0x02;
constexpr uint8_t kWriteMode = 0x60, kSelfTest = 0xAA, kDisableKeyboard = 0xAD, kWriteOutputPort = 0xD1;
constexpr uint8_t kUsualMode = 0x45;  // Scan codes as on a PC, the system flag, and IRQ 1.
constexpr uint8_t kSetLights = 0xED, kEnableScanning = 0xF4, kResetKeyboard = 0xFF;
constexpr uint8_t kLights = 0x07;

bool await_ready() { return await_port(kCommandPort, kInputFull, 0, 20); }

void put(uint16_t port, uint8_t byte) {
  await_ready();
  out8(port, byte);
}

// Skips what was on its way before.
bool await_byte(uint8_t wanted, uint16_t milliseconds) {
  for (uint8_t tries = 0; tries < 20 && await_port(kCommandPort, kOutputFull, kOutputFull, milliseconds);
       ++tries) {
    if (in8(kDataPort) == wanted) return true;
  }
  return false;
}

void change_state(uint8_t clear, uint8_t set) {
  const InterruptsOff guard;
  data().keyboard_lights = (data().keyboard_lights & ~clear) | set;
}

bool send(uint8_t byte) {
  for (uint8_t tries = 0; tries < 3; ++tries) {
    change_state(kAcknowledged | kResendAsked | kSendFailed, 0);
    put(kDataPort, byte);
    await_flag(offsetof(DataArea, keyboard_lights), kAcknowledged | kResendAsked, 25);
    if (has(data().keyboard_lights, kAcknowledged)) return true;
  }
  change_state(0, kSendFailed);
  return false;
}

}  // namespace

bool initialize() {
  put(kCommandPort, kDisableKeyboard);
  in8(kDataPort);
  put(kCommandPort, kSelfTest);
  const bool passed = await_byte(0x55, 500);
  put(kCommandPort, kWriteMode);
  put(kDataPort, kUsualMode);
  put(kDataPort, kResetKeyboard);
  return await_byte(kAcknowledge, 50) && await_byte(0xAA, 1000) && passed;
}

void command_keyboard(uint8_t command, uint8_t argument) {
  // A keyboard that waits for an argument does not scan.
  if (!send(command) || !send(argument)) send(kEnableScanning);
}

void update_lights() {
  const InterruptsOff guard;
  for (;;) {
    const uint8_t wanted = (data().shift_state >> 4U) & kLights, state = data().keyboard_lights;
    if (has(state, kUpdatingLights) || (state & kLights) == wanted) return;
    change_state(kLights, wanted | kUpdatingLights);
    command_keyboard(kSetLights, wanted);
    disable_interrupts();
    change_state(kUpdatingLights, 0);
  }
}

// With the gate closed, the two addresses are one.
bool a20_is_open() {
  const far_ptr<volatile uint16_t> low(0, 0x4F0), high(0xFFFF, 0x500);
  if (*low != *high) return true;
  *low = ~*low;
  const bool open = *low != *high;
  *low = ~*low;
  return open;
}

bool set_a20(bool open) {
  put(kCommandPort, kWriteOutputPort);
  put(kDataPort, open ? 0xDF : 0xDD);
  await_ready();
  for (uint8_t tries = 0; tries < 100; ++tries) {
    if (a20_is_open() == open) return true;
    await_refresh();
  }
  return false;
}

}  // namespace seg286::bios::kbc
