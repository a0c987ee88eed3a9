// SPDX-License-Identifier: MIT
// The [kernel] table of a configuration file, and what the kernel is told of it.
#pragma once

#include <string>

#include "sc_models/board/settings.hpp"
#include "syscalls/settings.hpp"

namespace seg286 {

// Numbers come in decimal. Throws std::invalid_argument, with the cause, for an unknown key or a bad value.
void set_kernel_option(KernelSettings& settings, const std::string& key, const std::string& value);

// Throws std::invalid_argument for an unknown personality, key or value.
sys::Settings boot_settings(const RunSettings& settings);

}  // namespace seg286
