// SPDX-License-Identifier: MIT
// Lazy switching of the 80287's state, and the rewriting of Xenix's floating-point interrupts.
#include "firmware/kernel/coprocessor.hpp"

#include "firmware/kernel/signals.hpp"
#include "firmware/kernel/tables.hpp"
#include "firmware/kernel/user.hpp"

extern "C" {
uint16_t x87_probe();
void x87_reset();
void x87_begin(uint16_t control);
void x87_save(void* state);
void x87_restore(const void* state);
void x87_finish();
uint16_t x87_take_status();

volatile bool coprocessor_overran;  // Set by entry.asm.
}

namespace seg286::kernel::coprocessor {
namespace {

// Bits of the machine status word.
constexpr uint16_t kProtected = 1, kMonitor = 2, kEmulate = 4, kTaskSwitched = 8;

// Xenix's: invalid operations, division by zero and overflow are errors.
constexpr uint16_t kFirstControlWord = 0x1332;

bool chip_found;

void load_status_word(uint16_t bits) { asm volatile("lmsw %0" : : "r"(bits) : "memory"); }

void allow_instructions() { load_status_word(kProtected | kMonitor); }

}  // namespace

void detect() {
  allow_instructions();
  chip_found = x87_probe() == 0;
  load_status_word(kProtected | (chip_found ? kMonitor | kTaskSwitched : kEmulate));
}

bool present() { return chip_found; }

[[gnu::noinline]] void finish() {
  x87_finish();
  if (!coprocessor_overran) return;
  coprocessor_overran = false;
  forget();
  note_fault(kSignalSegment);
}

void follow_current() {
  if (chip_found) load_status_word(kProtected | kMonitor | (owner == current ? 0 : kTaskSwitched));
}

void claim() {
  allow_instructions();
  if (owner != nullptr) x87_save(owner->x87_state);
  if (current->uses_x87) {
    x87_restore(current->x87_state);
  } else {
    x87_begin(kFirstControlWord);
  }
  current->uses_x87 = true;
  owner = current;
}

void release() {
  if (owner != current) return;
  x87_save(current->x87_state);
  owner = nullptr;
  follow_current();
}

void forget() {
  current->uses_x87 = false;
  current->x87_status = 0;
  if (owner != current) return;
  owner = nullptr;
  follow_current();
}

void recover_from_overrun() {
  x87_reset();
  forget();
}

void note_error() { current->x87_status = x87_take_status(); }

bool rewrite_instruction(uint16_t vector) {
  constexpr uint16_t kFirstEscapeVector = 0xF0, kEsVector = 0xF8, kWaitVector = 0xF9;
  constexpr uint8_t kWait = 0x9B, kEscape = 0xD8, kNop = 0x90, kEsPrefix = 0x26, kSsPrefix = 0x36;
  const bool prefixed = vector >= kEsVector && vector != kWaitVector;
  const uint16_t length = prefixed ? 3 : 2;
  const Address start{static_cast<uint16_t>(user_frame.ip - 2), user_frame.cs};
  if (!user::may_read(start, length)) return false;

  // Text cannot be written through its own selector.
  const uint32_t text = sys::bytes_in(current->image->space.page(sys::slot_of(start.selector)));
  const far_ptr<uint8_t> bytes(open_window(text + start.offset, length - 1).selector, 0);
  bytes[0] = kWait;
  if (prefixed) {
    bytes[1] = vector == kEsVector ? kEsPrefix : kSsPrefix;
    bytes[2] = kEscape | (bytes[2] & 7U);
  } else {
    bytes[1] = vector == kWaitVector ? kNop : kEscape + (vector - kFirstEscapeVector);
  }
  user_frame.ip = start.offset;
  return true;
}

}  // namespace seg286::kernel::coprocessor
