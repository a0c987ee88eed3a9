// SPDX-License-Identifier: MIT
// The parts of printf, scanf and signal that concern floating point. The linker takes them only for a
// program that has a floating type; in any other they are null.
#pragma once

#include "firmware/libc/stdio/formats.hpp"

extern "C" {
[[gnu::weak]] void __print_float(libc::Conversion& conversion, va_list& arguments);
// `size` is what read_size() made of the size letters.
[[gnu::weak]] bool __scan_float(libc::Source& source, void* place, uint8_t size);
[[gnu::weak]] void __call_keeping_floats(void (*handler)(int), int number);
}
