// SPDX-License-Identifier: MIT
// The timer's ticks, the real-time clock, and timed events.
#pragma once

#include "firmware/bios/data_area.hpp"

namespace seg286::bios::clock {

// Starts the timer and the refresh of memory.
void start_timers();
// Sets the count of ticks from the time of day.
void initialize();

// Sets bit 7 of the byte at that address after the time. False if an event is already pending.
bool start_event(uint16_t segment, uint16_t offset, uint32_t microseconds);
void cancel_event();
// False if an event is pending, because the two share their count.
bool wait(uint32_t microseconds);

}  // namespace seg286::bios::clock
