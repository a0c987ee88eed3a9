// SPDX-License-Identifier: MIT
// INT 09h: follows the shift keys, buffers the others, and acts on the special combinations.
#include "firmware/bios/interrupt_controllers.hpp"
#include "firmware/bios/key_codes.hpp"
#include "firmware/bios/keyboard.hpp"
#include "firmware/bios/keyboard_controller.hpp"
#include "firmware/bios/wait.hpp"

extern "C" [[noreturn]] void restart();

namespace seg286::bios::keys {
namespace {

enum SpecialScan : uint8_t {
  kControlKey = 0x1D,
  kLeftShiftKey = 0x2A,
  kRightShiftKey = 0x36,
  kPrintScreenKey = 0x37,
  kAltKey = 0x38,
  kCapsLockKey = 0x3A,
  kNumLockKey = 0x45,
  kScrollLockKey = 0x46,
  kInsertKey = 0x52,
  kDeleteKey = 0x53,
  kSystemRequestKey = 0x54,
};
constexpr uint8_t kReleased = 0x80, kOverrun = 0xFF;
constexpr uint16_t kWarmStart = 0x1234;

// What is left to do once the interrupt has been ended, because it may take long or never return.
enum class Action : uint8_t {
  kNothing,
  kStored,
  kBeep,
  kBreak,
  kPause,
  kPrint,
  kRequest,
  kRequestEnd,
  kRestart
};

constexpr uint8_t with(uint8_t value, uint8_t bits, bool set) { return set ? value | bits : value & ~bits; }

Action store(uint16_t code) { return keyboard::store_key(code) ? Action::kStored : Action::kBeep; }

// Ctrl or Alt, of which there may be two.
void follow_pair(uint8_t bit, uint8_t left_bit, bool right, bool down) {
  if (right) {
    data().keyboard_mode = with(data().keyboard_mode, bit, down);
  } else {
    data().keys_held = with(data().keys_held, left_bit, down);
  }
  const bool either = has(data().keyboard_mode, bit) || has(data().keys_held, left_bit);
  data().shift_state = with(data().shift_state, bit, either);
}

// False for a repeat, or for the release of a key that was not down.
bool follow_held(uint8_t bit, bool down) {
  const bool changed = has(data().keys_held, bit) != down;
  data().keys_held = with(data().keys_held, bit, down);
  return changed;
}

Action follow_lock(uint8_t bit, bool down) {
  if (follow_held(bit, down) && down) data().shift_state ^= bit;
  return Action::kNothing;
}

Action follow_alt(bool extended, bool down) {
  follow_pair(kAlt, kLeftAlt, extended, down);
  const uint8_t number = data().alt_number;
  if (has(data().shift_state, kAlt) || number == 0) return Action::kNothing;
  data().alt_number = 0;
  return store(number);
}

Action press(uint8_t scan, bool extended) {
  const uint8_t state = data().shift_state;
  const bool alt = has(state, kAlt), control = has(state, kControl);
  if (alt && control && scan == kDeleteKey) return Action::kRestart;
  if (follow_held(kPaused, false)) return Action::kNothing;
  if (scan == kScrollLockKey) return Action::kBreak;
  if (scan == kPrintScreenKey && !alt && !control && (extended || has(state, kShift))) return Action::kPrint;
  if (alt && !extended && pad_digit(scan) < 10) {
    data().alt_number = data().alt_number * 10 + pad_digit(scan);
    return Action::kNothing;
  }
  data().alt_number = 0;
  const uint16_t code = translate(scan, state, extended);
  if (code == kNoKey) return Action::kNothing;
  if (for_old_programs(code) == kInsertKey << 8U) {
    if (has(data().keys_held, kInsert)) return Action::kNothing;
    follow_lock(kInsert, true);
  }
  return store(code);
}

Action follow_key(uint8_t scan, bool extended, bool down) {
  const bool with_control = down && has(data().shift_state, kControl);
  switch (scan) {
    case kLeftShiftKey:
    case kRightShiftKey:  // After E0h, a shift that the keyboard has made up.
      if (!extended)
        data().shift_state = with(data().shift_state, scan == kLeftShiftKey ? kLeftShift : kRightShift, down);
      return Action::kNothing;
    case kControlKey:
      follow_pair(kControl, kLeftControl, extended, down);
      return Action::kNothing;
    case kAltKey:
      return follow_alt(extended, down);
    case kCapsLockKey:
      return follow_lock(kCapsLock, down);
    case kNumLockKey:
      return with_control ? Action::kPause : follow_lock(kNumLock, down);
    case kScrollLockKey:
      return with_control ? press(scan, extended) : follow_lock(kScrollLock, down);
    case kSystemRequestKey:
      if (!follow_held(kSystemRequestHeld, down)) return Action::kNothing;
      return down ? Action::kRequest : Action::kRequestEnd;
    default:
      if (scan == kInsertKey && !down) follow_held(kInsert, false);
      return down ? press(scan, extended) : Action::kNothing;
  }
}

[[gnu::noinline]] Action receive(uint8_t byte) {
  if (byte == kbc::kAcknowledge || byte == kbc::kResend) {
    data().keyboard_lights |= byte == kbc::kResend ? kbc::kResendAsked : kbc::kAcknowledged;
    return Action::kNothing;
  }
  if (byte == kOverrun) return Action::kBeep;
  const uint8_t mode = data().keyboard_mode, scan = byte & ~kReleased;
  data().keyboard_mode = mode & ~(kAfterE0 | kAfterE1);
  // The Pause key sends E1h and Ctrl, then Num Lock; and the same for their release.
  if (byte == 0xE0 || byte == 0xE1 || (has(mode, kAfterE1) && scan == kControlKey)) {
    data().keyboard_mode |= byte == 0xE0 ? kAfterE0 : kAfterE1;
    return Action::kNothing;
  }
  if (has(mode, kAfterE1)) return byte == kNumLockKey ? Action::kPause : Action::kNothing;
  return follow_key(scan, has(mode, kAfterE0), !has(byte, kReleased));
}

void act(Action action) {
  switch (action) {
    case Action::kBreak:
      keyboard::forget_keys();
      data().break_pressed = 0x80;
      notify<0x1B>();
      disable_interrupts();
      keyboard::store_key(0);
      [[fallthrough]];
    case Action::kStored:
      hook::call_hook(hook::kFinished | hook::kKeyboard);
      break;
    case Action::kPause:
      if (!follow_held(kPaused, true)) break;
      while (has(data().keys_held, kPaused)) sleep_until_interrupt();
      break;
    case Action::kPrint:
      notify<0x05>();
      break;
    case Action::kRequest:
    case Action::kRequestEnd:
      hook::call_hook(hook::kSystemRequest | (action == Action::kRequest ? 0 : 1));
      break;
    case Action::kRestart:
      data().reset_flag = kWarmStart;
      restart();
    case Action::kBeep:
    case Action::kNothing:
      break;
  }
}

}  // namespace

extern "C" void keyboard_interrupt() {
  const uint16_t answer = hook::call_hook(hook::kKey | in8(kbc::kDataPort));
  disable_interrupts();
  const Action action = has(answer, hook::kCarry) ? receive(answer) : Action::kNothing;
  // A beep keeps further keys out, or each would nest another.
  if (action == Action::kBeep) beep(10);
  disable_interrupts();
  pic::end_master_interrupt();
  act(action);
  kbc::update_lights();
}

}  // namespace seg286::bios::keys
