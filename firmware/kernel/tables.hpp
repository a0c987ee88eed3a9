// SPDX-License-Identifier: MIT
// The GDT, the IDT and the task state segment, and the kernel's windows on physical memory.
#pragma once

#include "firmware/kernel/base.hpp"
#include "syscalls/settings.hpp"

namespace seg286::kernel {

inline constexpr uint16_t kKernelCode = 0x08;
inline constexpr uint16_t kKernelData = 0x10;
inline constexpr uint16_t kTaskState = 0x18;
inline constexpr uint16_t kSourceWindow = 0x20;
inline constexpr uint16_t kTargetWindow = 0x28;

// Xenix compilers write floating point as INT F0h to FAh. INT FBh asks for the status word.
inline constexpr uint16_t kFirstFloatingPointVector = 0xF0;
inline constexpr uint16_t kStatusWordVector = 0xFB;

// One more than there are processes, because exec builds the new space before it drops the old.
inline constexpr uint16_t kLocalTables = sys::kMaxProcesses + 1;

// Each LDT has two descriptors: its own, and after it a data segment through which the kernel edits it.
constexpr uint16_t local_table_selector(uint16_t table) { return 0x140 + 16 * table; }

// Loads LDTR, and keeps it right when that table moves.
void use_local_table(uint16_t table);

// Ends the kernel's data segment after `bytes`.
void limit_kernel_data(uint16_t bytes);

// Points the target window at `limit` + 1 bytes. It holds until memory is next copied, zeroed or resized.
Address open_window(uint32_t address, uint16_t limit);
// Copies at least one byte, upward.
void copy_physical(uint32_t to, uint32_t from, uint16_t bytes);

}  // namespace seg286::kernel
