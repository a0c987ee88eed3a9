// SPDX-License-Identifier: MIT
// The machine code that exec puts in a program's entry block.
#include "firmware/kernel/entry_block.hpp"

#include "firmware/kernel/tables.hpp"
#include "syscalls/table.hpp"

namespace seg286::kernel::entry_block {
namespace {

using sys::kCallGate;
using sys::kSignalReturnGate;

constexpr uint16_t kJumpToStartUp = 0x7EEB;
constexpr uint16_t kEndlessLoop = 0xFEEB;

constexpr uint8_t kCallJumps[] = {
    0xEB, 0x13,  // +02h  jmp +17h
    0xEB, 0x0E,  // +04h  jmp +14h
};
constexpr uint8_t kCallStub[] = {
    0xB8, 0x28, 0x08,                                      // +14h  mov ax, stkgrow
    0x9C,                                                  // +17h  pushf
    0x9A, 0x00, 0x00, kCallGate & 0xFFU, kCallGate >> 8U,  // +18h  call gate
    0x59,                                                  // +1Dh  pop cx
    0xEB, 0x5F,                                            // +1Eh  jmp +7Fh, the program's own return
};
constexpr uint8_t kReturnJump[] = {0xEB, 0x18};  // +08h  jmp +22h
constexpr uint8_t kReturnStub[] = {
    0x83, 0xC4, 0x02,                                                      // +22h  add sp, 2
    0x9A, 0x00, 0x00, kSignalReturnGate & 0xFFU, kSignalReturnGate >> 8U,  // +25h  call gate
};

}  // namespace

void patch(uint32_t address) {
  const uint16_t window = open_window(address, kBytes - 1).selector;
  if (*far_ptr<const uint16_t>(window, 0) != kJumpToStartUp ||
      *far_ptr<const uint16_t>(window, kSignalReturn) != kEndlessLoop) {
    return;
  }
  copy_bytes({kSignalReturn, window}, near_address(kReturnJump), sizeof kReturnJump);
  copy_bytes({0x22, window}, near_address(kReturnStub), sizeof kReturnStub);
  if (sys::settings.interrupt_entry != 0) return;
  copy_bytes({0x02, window}, near_address(kCallJumps), sizeof kCallJumps);
  copy_bytes({0x14, window}, near_address(kCallStub), sizeof kCallStub);
}

}  // namespace seg286::kernel::entry_block
