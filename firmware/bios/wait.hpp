// SPDX-License-Identifier: MIT
// Waiting with a time limit, which does not depend on the processor's speed.
#pragma once

#include "firmware/bios/data_area.hpp"

namespace seg286::bios {

// Until the masked bits of the port are as wanted. False if the time ran out.
bool await_port(uint16_t port, uint8_t mask, uint8_t wanted, uint16_t milliseconds);
// Until all these bits of the port are set.
bool await_bits(uint16_t port, uint8_t bits, uint8_t seconds);
// Until an interrupt handler sets one of these bits in the data area's byte at `offset`. Enables interrupts.
bool await_flag(uint8_t offset, uint8_t mask, uint16_t milliseconds);
// Enables interrupts.
void delay(uint16_t milliseconds);
// Until the next refresh of memory, which comes every 15 microseconds.
void await_refresh();

void beep(uint16_t milliseconds);

}  // namespace seg286::bios
