// SPDX-License-Identifier: MIT
// The host-file device: the kernel's way to files, the terminal, the date and its boot settings. It sees
// only what is written to its ports, and never touches guest memory or carries out a memory call.
#pragma once

#include <memory>

#include "sc_models/board/machine.hpp"
#include "sc_models/devices/io_device.hpp"
#include "sc_models/devices/wiring.hpp"
#include "sc_models/xenix/kernel_options.hpp"

namespace seg286 {

// Throws RunError if the program is missing or unreadable, or the root or a setting is bad.
std::unique_ptr<IoDevice> make_host_device(Machine& machine, Wiring& wiring);

}  // namespace seg286
