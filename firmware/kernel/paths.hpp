// SPDX-License-Identifier: MIT
// Passes a program's path to the host, which resolves it from the process's root and working directory.
#pragma once

#include "firmware/kernel/host.hpp"

namespace seg286::kernel {

// Runs a command whose first argument is the directory and whose data ends with the path.
Error run_on_path(host::Command command, Address path, uint16_t second = 0, uint16_t third = 0);
// Gives shared data or a semaphore its name: a number that is not 0, and is the same for the same place.
Error name_for_path(Address path, uint32_t& name);

}  // namespace seg286::kernel
