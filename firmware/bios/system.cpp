// SPDX-License-Identifier: MIT
// INT 11h, INT 12h, INT 15h and NMI. The hooks 4Fh, 90h and 91h of INT 15h are answered in entry.asm.
#include "firmware/bios/clock.hpp"
#include "firmware/bios/extended_memory.hpp"
#include "firmware/bios/video.hpp"
#include "firmware/bios/wait.hpp"

namespace seg286::bios {
namespace {

constexpr uint8_t kBusy = 0x83, kUnsupported = 0x86;

// Its length, the model, the submodel and the revision. Then: a second 8259, a real-time clock, and hook 4Fh.
ROM_CONSTANT_AT(E6F5) uint8_t kConfiguration[] = {8, 0, 0xFC, 0x01, 0x00, 0x70, 0, 0, 0, 0};

ROM_CONSTANT char kParityError[] = "\r\nMemory parity error. The system has stopped.";

// How long the axis's one-shot runs, in refreshes. 0 if it never ends, as without a joystick.
uint16_t joystick_axis(uint16_t port, uint8_t bit) {
  constexpr uint16_t kLongest = 160;
  await_port(port, 0x0F, 0, 2);
  out8(port, 0);
  for (uint16_t time = 0; time < kLongest; ++time) {
    if (!has(in8(port), bit)) return time;
    await_refresh();
  }
  return 0;
}

[[gnu::noinline]] void read_joysticks(Registers& registers) {
  constexpr uint16_t kGamePort = 0x201;
  if (registers.dx.x > 1) return registers.set_status(kUnsupported);
  registers.set_status(0);
  if (registers.dx.x == 0) {
    registers.ax.l = in8(kGamePort) & 0xF0U;
    return;
  }
  enable_interrupts();
  registers.ax.x = joystick_axis(kGamePort, 1);
  registers.bx.x = joystick_axis(kGamePort, 2);
  registers.cx.x = joystick_axis(kGamePort, 4);
  registers.dx.x = joystick_axis(kGamePort, 8);
}

uint8_t set_event(const Registers& registers) {
  if (registers.ax.l == 0)
    return clock::start_event(registers.es, registers.bx.x, registers.cx_dx()) ? 0 : kBusy;
  if (registers.ax.l != 1) return kUnsupported;
  clock::cancel_event();
  return 0;
}

}  // namespace

extern "C" void equipment_service(Registers& registers) { registers.ax.x = data().equipment; }

extern "C" void memory_size_service(Registers& registers) { registers.ax.x = data().memory_kib; }

extern "C" void system_service(Registers& registers) {
  switch (registers.ax.h) {
    case 0x80:  // Hooks: a device is opened or closed, a program ends, SysReq.
    case 0x81:
    case 0x82:
    case 0x85:
      return registers.set_status(0);
    case 0x83:
      return registers.set_status(set_event(registers));
    case 0x84:
      return read_joysticks(registers);
    case 0x86:
      return registers.set_status(clock::wait(registers.cx_dx()) ? 0 : kBusy);
    case 0x87:
      registers.set_status(extended::move_block(registers));
      return registers.set_flag(kZeroFlag, registers.ax.h == 0);
    case 0x88:
      registers.ax.x = extended::size_in_kib();
      return registers.set_flag(kCarryFlag, false);
    case 0x89:
      return registers.set_status(extended::enter_protected_mode(registers));
    case 0xC0:
      registers.es = kRomSegment;
      registers.bx.x = in_rom(kConfiguration).offset();
      return registers.set_status(0);
    default:
      return registers.set_status(kUnsupported);
  }
}

extern "C" void parity_interrupt() {
  constexpr uint8_t kBoardOrChannelCheck = 0xC0;
  if (!has(in8(0x61), kBoardOrChannelCheck)) return;
  video::print(kParityError);
  for (;;) asm volatile("cli\nhlt");
}

}  // namespace seg286::bios
