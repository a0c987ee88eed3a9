// SPDX-License-Identifier: MIT
// The 8259As, and the interrupts that belong to no driver.
#include "firmware/bios/interrupt_controllers.hpp"

#include "firmware/bios/data_area.hpp"

namespace seg286::bios::pic {
namespace {

constexpr uint8_t kCascadeBit = 1U << kCascade;

uint8_t in_service(uint16_t controller) {
  constexpr uint8_t kReadRequests = 0x0A, kReadInService = 0x0B;
  out8(controller, kReadInService);
  const uint8_t lines = in8(controller);
  out8(controller, kReadRequests);
  return lines;
}

void initialize_one(uint16_t controller, uint8_t vectors, uint8_t cascade) {
  out8(controller, 0x11);  // Edge-triggered and cascaded, with ICW4.
  out8(controller + 1, vectors);
  out8(controller + 1, cascade);
  out8(controller + 1, 0x01);  // 8086 mode.
  out8(controller + 1, 0xFF);
}

// Masks and ends the interrupt of the highest priority among `lines`.
void silence(uint16_t controller, uint8_t lines, uint8_t spared) {
  out8(controller + 1, in8(controller + 1) | (lines & -lines & ~spared));
  out8(controller, kEndOfInterrupt);
}

}  // namespace

void initialize(uint8_t master_vectors, uint8_t slave_vectors) {
  initialize_one(kMaster, master_vectors, kCascadeBit);
  initialize_one(kSlave, slave_vectors, kCascade);
}

void unmask(Line line) {
  const InterruptsOff guard;
  if (line >= 8) out8(kSlaveMask, in8(kSlaveMask) & ~(1U << (line - 8U)));
  out8(kMasterMask, in8(kMasterMask) & ~(line >= 8 ? kCascadeBit : 1U << line));
}

bool timer_can_interrupt() { return !has(in8(kMasterMask) | in_service(kMaster), 1U << kTimer); }

// After a shutdown: the usual vectors, nothing in service, and the masks as they were.
extern "C" void reset_interrupt_controllers() {
  const uint8_t master = in8(kMasterMask), slave = in8(kSlaveMask);
  initialize(kMasterVectors, kSlaveVectors);
  for (uint8_t line = 0; line < 8; ++line) end_slave_interrupt();
  out8(kMasterMask, master);
  out8(kSlaveMask, slave);
}

// A line that nobody serves is masked, so that it cannot interrupt for ever.
extern "C" void stray_interrupt() {
  const uint8_t lines = in_service(kMaster);
  data().stray_interrupt = lines == 0 ? 0xFF : lines;
  if (lines == 0) return;
  if ((lines & -lines) == kCascadeBit) silence(kSlave, in_service(kSlave), 0);
  silence(kMaster, lines, kCascadeBit);
}

// IRQ 9 is the pin that was IRQ 2 on a PC, whose handler ends the interrupt at the master.
extern "C" void redirected_interrupt() {
  out8(kSlave, kEndOfInterrupt);
  notify<0x0A>();
}

// On a PC the coprocessor's errors came as NMI.
extern "C" void coprocessor_interrupt() {
  constexpr uint16_t kClearBusy = 0xF0;
  out8(kClearBusy, 0);
  end_slave_interrupt();
  notify<0x02>();
}

}  // namespace seg286::bios::pic
