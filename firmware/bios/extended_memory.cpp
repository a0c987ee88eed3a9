// SPDX-License-Identifier: MIT
#include "firmware/bios/extended_memory.hpp"

#include "firmware/bios/cmos.hpp"
#include "firmware/bios/interrupt_controllers.hpp"
#include "firmware/bios/keyboard_controller.hpp"

namespace seg286::bios::extended {

extern "C" bool move_in_protected_mode(uint16_t segment, uint16_t gdt, uint16_t words);
extern "C" [[noreturn]] void return_in_protected_mode(Registers& registers, uint16_t segment, uint16_t gdt);

namespace {

constexpr uint8_t kCode = 0x9B, kData = 0x93;

// In the table that the caller has at ES:SI.
void describe(const Registers& registers, uint8_t selector, uint32_t base, uint16_t limit, uint8_t access) {
  const far_ptr<uint16_t> words(registers.es, registers.si + selector);
  words[0] = limit;
  words[1] = base;
  words[2] = base >> 16U | uint16_t{access} << 8U;
  words[3] = 0;
}

}  // namespace

uint16_t size_in_kib() {
  return uint16_t{cmos::read(cmos::kExtendedMemory + 1)} << 8U | cmos::read(cmos::kExtendedMemory);
}

uint8_t move_block(const Registers& registers) {
  constexpr uint8_t kMoved = 0, kException = 2, kGateFailed = 3;
  constexpr uint8_t kAfterBlockMove = 9;
  const bool was_open = kbc::a20_is_open();
  if (!was_open && !kbc::set_a20(true)) return kGateFailed;
  describe(registers, 0x08, physical_address(registers.es, registers.si), 0x2F, kData);
  describe(registers, 0x20, physical_address(kRomSegment, 0), 0xFFFF, kCode);
  describe(registers, 0x28, physical_address(data_selector(), 0), 0xFFFF, kData);
  cmos::write(cmos::kShutdownCode | cmos::kMaskNmi, kAfterBlockMove);
  const bool moved = move_in_protected_mode(registers.es, registers.si, registers.cx.x);
  cmos::read(cmos::kBattery);
  if (!was_open && !kbc::set_a20(false)) return kGateFailed;
  return moved ? kMoved : kException;
}

uint8_t enter_protected_mode(Registers& registers) {
  if (!kbc::set_a20(true)) return 0xFF;
  describe(registers, 0x38, physical_address(kRomSegment, 0), 0xFFFF, kCode);
  pic::initialize(registers.bx.h, registers.bx.l);
  const uint16_t segment = registers.es;
  registers.ds = 0x18;
  registers.es = 0x20;
  registers.cs = 0x30;
  registers.set_status(0);
  registers.flags &= ~kInterruptFlag;
  return_in_protected_mode(registers, segment, registers.si);
}

}  // namespace seg286::bios::extended
