// SPDX-License-Identifier: MIT
// Xenix's semaphores. One is named by a path, is held by at most one process, and lasts while it is open.
#pragma once

#include "firmware/kernel/files.hpp"

namespace seg286::kernel::semaphores {

// The current process closes a descriptor of it, and so lets go of it.
void close(const File& file);

}  // namespace seg286::kernel::semaphores
