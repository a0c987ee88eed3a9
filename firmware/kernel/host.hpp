// SPDX-License-Identifier: MIT
// The driver of the host-file device. On a board without one, every command fails with ENOENT.
#pragma once

#include "firmware/kernel/base.hpp"
#include "firmware/kernel/host_protocol.hpp"

namespace seg286::host {

using kernel::Address;
using kernel::Error;

// Looks for the device. Nothing else here may be called before it.
void detect();
bool present();

// Adds to the data of the next command. The bytes must be readable.
void send(Address from, uint16_t bytes);
// Carries out a command, and gives its error.
Error run(Command command, uint16_t first = 0, uint16_t second = 0, uint32_t last = 0);
// These three read what the latest command gave.
uint16_t result(uint16_t index = 0);
uint32_t long_result(uint16_t index = 0);
void receive(Address to, uint16_t bytes);

// kInputArrived and kInterruptKey, each given once.
uint16_t take_events();

}  // namespace seg286::host
