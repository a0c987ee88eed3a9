// SPDX-License-Identifier: MIT
// brk, brkctl and stkgrow. docs/reference/memory-calls.md states their rules. A call that fails changes
// nothing.
#pragma once

#include "syscalls/image.hpp"

namespace seg286::sys {

// A small-data program names its near segment.
Error brk(Image& image, Address address, Reply& reply);
Error brkctl(Image& image, uint16_t command, int32_t increment, uint16_t selector, Reply& reply);
Error stkgrow(const Image& image, uint16_t pointer, Reply& reply);

// Sets the size of the near segment, under the personality's limits.
Error set_near_break(Image& image, uint32_t size);

}  // namespace seg286::sys
