// SPDX-License-Identifier: MIT
// The `monitor` commands: what GDB does not know about a 286 and its board.
#pragma once

#include <string>

#include "sc_models/board/machine.hpp"

namespace seg286::gdb {

std::string run_monitor_command(const Machine& machine, const CpuState& state, const std::string& command);

}  // namespace seg286::gdb
