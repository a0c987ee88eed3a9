// SPDX-License-Identifier: MIT
// How a study's program tells the host what to time: from the end of one marker to the start of the next.
#pragma once

[[gnu::always_inline]] inline void marker() { asm volatile("xchg bx, bx" : : "i"(0) : "memory"); }
