// SPDX-License-Identifier: MIT
// Makes a stream for the library's own use.
#pragma once

#include <stdio.h>

namespace libc {

// fdopen.
FILE* stream_on(int descriptor, const char* mode);

}  // namespace libc
