// SPDX-License-Identifier: MIT
// Lets GDB unwind code that has no call-frame information: the kernel, ROMs, assembly and programs without
// -g. GDB would take such a stack for 32 bits wide. So it gets rules that look each caller up in a window of
// addresses, and reads of that window are answered from the calls that the board has seen.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "tools/inspect/call_follower.hpp"

namespace seg286::gdb {

inline constexpr std::uint32_t kFrameWindow = 0xFD000000;  // Of 16 MiB.

// A .debug_frame section, which may be empty, with such rules added for all addresses that it leaves out.
std::string with_window_rules(std::string debug_frame);

// The byte at that offset in the window.
std::uint8_t read_frame_window(const std::vector<inspect::Frame>& frames, std::uint32_t offset);

}  // namespace seg286::gdb
