// SPDX-License-Identifier: MIT
// Checks of the PC/AT's devices by a program that drives them itself, in protected mode.
#pragma once

#include "testbench/at/guest/check.hpp"

namespace seg286::check {

// The first seven are those of INT 15h 89h.
inline constexpr uint16_t kVideoSelector = 0x48, kHighSelector = 0x50, kLowSelector = 0x58;
inline constexpr uint32_t kHighBase = 0x140000, kLowBase = 0x40000;
inline constexpr far_ptr<uint8_t> kHighBuffer(kHighSelector, 0);

// How often each line has interrupted. The handler first calls the line's entry in `services`, if it has one.
inline volatile uint16_t interrupts[16];
inline void (*services[16])();

// Unmasks just these lines, besides the timer's.
void listen(uint16_t lines);
// Halts until the line has interrupted once more than it was last awaited. The run ends if a second passes.
void await(uint8_t line);
// The run ends if the bits do not come to be as wanted.
void await_port(uint16_t port, uint8_t mask, uint8_t wanted);

void check_timers();
void check_interrupt_controllers();
void check_dma_registers();
void check_floppy_controller();
void check_disk_controller();
void check_display();
void check_keyboard_controller();
void check_uart();

}  // namespace seg286::check
