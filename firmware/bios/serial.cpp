// SPDX-License-Identifier: MIT
// INT 14h.
#include "firmware/bios/serial.hpp"

#include "firmware/bios/wait.hpp"

namespace seg286::bios::serial {
namespace {

enum UartRegister : uint8_t {
  kData,
  kInterrupts,
  kCause,
  kLineControl,
  kModemControl,
  kLineStatus,
  kModemStatus
};
constexpr uint8_t kDivisorAccess = 0x80;
constexpr uint8_t kTerminalReady = 0x01, kRequestToSend = 0x02;
constexpr uint8_t kClearToSend = 0x10, kSetReady = 0x20;
constexpr uint8_t kReceived = 0x01, kErrors = 0x1E, kCanSend = 0x20, kTimedOut = 0x80;

struct [[gnu::packed]] Divisors {
  uint16_t of_rate[8];
};
// For 110, 150, 300, 600, 1200, 2400, 4800 and 9600 bits a second.
ROM_CONSTANT_AT(E729) Divisors kDivisors = {{1047, 768, 384, 192, 96, 48, 24, 12}};

void configure(uint16_t port, uint8_t settings) {
  const uint16_t divisor = rom(kDivisors).of_rate[settings >> 5U];
  out8(port + kLineControl, kDivisorAccess);
  out8(port + kData, divisor);
  out8(port + kInterrupts, divisor >> 8U);
  out8(port + kLineControl, settings & 0x1FU);
  out8(port + kInterrupts, 0);
}

// Raises our signals, and waits for the other side's.
bool shake_hands(uint16_t port, uint8_t ours, uint8_t theirs, uint8_t seconds) {
  out8(port + kModemControl, in8(port + kModemControl) | ours);
  return await_bits(port + kModemStatus, theirs, seconds);
}

uint8_t send(uint16_t port, uint8_t byte, uint8_t seconds) {
  const bool can = shake_hands(port, kTerminalReady | kRequestToSend, kSetReady | kClearToSend, seconds) &&
                   await_bits(port + kLineStatus, kCanSend, seconds);
  const uint8_t status = in8(port + kLineStatus);
  if (!can) return status | kTimedOut;
  out8(port + kData, byte);
  return status;
}

// Reading the line's status clears its errors, so they are gathered while waiting.
void receive(Registers& registers, uint16_t port, uint8_t seconds) {
  constexpr uint32_t kRefreshesPerSecond = 66288;
  uint8_t status = 0;
  if (shake_hands(port, kTerminalReady, kSetReady, seconds)) {
    for (uint32_t left = seconds * kRefreshesPerSecond + 1; left != 0 && !has(status, kReceived); --left) {
      status |= in8(port + kLineStatus);
      await_refresh();
    }
  }
  registers.ax.h = (status & kErrors) | (has(status, kReceived) ? 0 : kTimedOut);
  if (has(status, kReceived)) registers.ax.l = in8(port + kData);
}

}  // namespace

uint8_t initialize() {
  uint8_t count = 0;
  for (uint16_t port = 0x3F8; port >= 0x2F8; port -= 0x100) {
    if (has(in8(port + kCause), 0x30)) continue;  // These bits are always 0.
    out8(port + kLineControl, 0x03);
    out8(port + kInterrupts, 0);
    out8(port + kModemControl, 0);
    data().serial_ports[count++] = port;
  }
  for (uint8_t& seconds : data().serial_seconds) seconds = 1;
  return count;
}

extern "C" void serial_service(Registers& registers) {
  enable_interrupts();
  const uint16_t port = registers.dx.x < 4 ? data().serial_ports[registers.dx.x] : 0;
  if (port == 0) {
    registers.ax.h = kTimedOut;
    return;
  }
  const uint8_t seconds = data().serial_seconds[registers.dx.x];
  switch (registers.ax.h) {
    case 0x00:
      configure(port, registers.ax.l);
      [[fallthrough]];
    case 0x03:
      registers.ax.h = in8(port + kLineStatus);
      registers.ax.l = in8(port + kModemStatus);
      break;
    case 0x01:
      registers.ax.h = send(port, registers.ax.l, seconds);
      break;
    case 0x02:
      receive(registers, port, seconds);
      break;
    default:
      break;
  }
}

}  // namespace seg286::bios::serial
