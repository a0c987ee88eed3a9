// SPDX-License-Identifier: MIT
// Floating numbers to and from text.
#pragma once

#include "firmware/libc/floats/digits.hpp"
#include "firmware/libc/stdio/formats.hpp"

namespace libc {

void print_float(Conversion& conversion, const Binary& number);

// Stores a float, a double or a long double at `place`, as `bytes` says, unless that is null. Gives the count
// of the source's letters up to the end of the number, which may be short of those taken; 0 if there is none.
size_t scan_float(Source& source, void* place, uint8_t bytes);

}  // namespace libc
