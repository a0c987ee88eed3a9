// SPDX-License-Identifier: MIT
// Gives the running process a new program.
#pragma once

#include "firmware/kernel/loader.hpp"

namespace seg286::kernel {

// Where the next program's arguments wait while it is loaded.
inline ProgramArguments staged_arguments;

// Sets user_frame to start the program. On failure the process is as it was,
// and `cause` says why. Closes the file either way.
Error execute(const ProgramFile& file, const char*& cause);

}  // namespace seg286::kernel
