// SPDX-License-Identifier: MIT
#include "firmware/bios/wait.hpp"

#include "firmware/bios/interrupt_controllers.hpp"

extern "C" const char int_08;

namespace seg286::bios {
namespace {

constexpr uint16_t kSystemPort = 0x61, kSpeakerCounter = 0x42, kTimerControl = 0x43;
constexpr uint8_t kSpeakerOn = 0x03, kRefreshToggle = 0x10;
constexpr uint8_t kRefreshesPerMillisecond = 67, kMillisecondsPerTick = 55;

template <class Condition>
[[gnu::always_inline]] inline bool spin_until(Condition holds, uint16_t milliseconds) {
  for (uint8_t phase = 0; milliseconds != 0; --milliseconds) {
    for (uint8_t left = kRefreshesPerMillisecond; left != 0;) {
      if (holds()) return true;
      if ((in8(kSystemPort) & kRefreshToggle) == phase) continue;
      phase ^= kRefreshToggle;
      --left;
    }
  }
  return false;
}

// Only then is a halt sure to end, and the count of ticks sure to advance.
bool ticks_come() { return vector(8).address() == in_rom(&int_08).address() && pic::timer_can_interrupt(); }

}  // namespace

bool await_port(uint16_t port, uint8_t mask, uint8_t wanted, uint16_t milliseconds) {
  return spin_until([=] { return (in8(port) & mask) == wanted; }, milliseconds);
}

bool await_bits(uint16_t port, uint8_t bits, uint8_t seconds) {
  for (; seconds != 0; --seconds) {
    if (await_port(port, bits, bits, 1000)) return true;
  }
  return (in8(port) & bits) == bits;
}

bool await_flag(uint8_t offset, uint8_t mask, uint16_t milliseconds) {
  const auto is_set = [=] { return has(*far_ptr<volatile uint8_t>(kDataSegment, offset), mask); };
  disable_interrupts();
  if (milliseconds < kMillisecondsPerTick || !ticks_come()) {
    enable_interrupts();
    return spin_until(is_set, milliseconds);
  }
  // The first tick may come at once.
  for (uint16_t left = milliseconds / kMillisecondsPerTick + 2; left != 0 && !is_set();) {
    const uint8_t before = data().ticks;
    sleep_until_interrupt();
    if (static_cast<uint8_t>(data().ticks) != before) --left;
  }
  enable_interrupts();
  return is_set();
}

void delay(uint16_t milliseconds) { await_flag(0, 0, milliseconds); }

void await_refresh() { await_port(kSystemPort, kRefreshToggle, ~in8(kSystemPort) & kRefreshToggle, 1); }

void beep(uint16_t milliseconds) {
  constexpr uint16_t kDivisor = 1193182 / 900;
  out8(kTimerControl, 0xB6);  // Counter 2, both bytes, square wave.
  out8(kSpeakerCounter, kDivisor & 0xFFU);
  out8(kSpeakerCounter, kDivisor >> 8U);
  const uint8_t before = in8(kSystemPort) & 0x0FU;
  out8(kSystemPort, before | kSpeakerOn);
  delay(milliseconds);
  out8(kSystemPort, before);
}

}  // namespace seg286::bios
