// SPDX-License-Identifier: MIT
// The records of a Xenix x.out file, as they lie on disk, for the kernel's loader and the toolchain. The
// structures have no padding on the 286 or on a little-endian host.
#pragma once

#include <stdint.h>

namespace seg286::sys::xout {

inline constexpr uint16_t kMagic = 0x0206;
inline constexpr uint16_t kLeastExtension = 42;
inline constexpr uint8_t kXenix = 1;      // xe_ostype
inline constexpr uint8_t kSystemIII = 1;  // xe_osvers
inline constexpr uint8_t kSystemV = 2;

// x_cpu
inline constexpr uint8_t kCpu8086 = 0x44;
inline constexpr uint8_t kCpu286 = 0x49;
inline constexpr uint8_t kCpu286Virtual = 0x69;
inline constexpr uint8_t kCpu386 = 0x4A;

// x_renv
inline constexpr uint16_t kExecutable = 0x0001;
inline constexpr uint16_t kSplit = 0x0002;
inline constexpr uint16_t kPureText = 0x0004;
inline constexpr uint16_t kFixedStack = 0x0008;
inline constexpr uint16_t kLargeData = 0x0020;
inline constexpr uint16_t kLargeText = 0x0040;
inline constexpr uint16_t kHasIterated = 0x0200;
inline constexpr uint16_t kStandAlone = 0x0400;
inline constexpr uint16_t kSegmented = 0x0800;
inline constexpr uint16_t kVersion = 0xC000;  // With both bits set, xe_osvers gives the version.

// xs_type and xs_attr
inline constexpr uint16_t kText = 1;
inline constexpr uint16_t kData = 2;
inline constexpr uint16_t kSymbols = 3;
inline constexpr uint16_t kDebug = 0x80;  // our own: an ELF file with DWARF
inline constexpr uint16_t kIterated = 0x0001;
inline constexpr uint16_t kHuge = 0x0002;
inline constexpr uint16_t kHasBss = 0x0004;
inline constexpr uint16_t kPure = 0x0008;
inline constexpr uint16_t k32Bit = 0x0040;
inline constexpr uint16_t kMemoryImage = 0x8000;

// xexec, and xext as far as every file has it.
struct [[gnu::packed]] Header {
  uint16_t magic;
  uint16_t extension_bytes;
  uint32_t text_bytes;
  uint32_t data_bytes;
  uint32_t bss_bytes;
  uint32_t symbol_bytes;
  uint32_t relocation_bytes;
  uint32_t entry;
  uint8_t cpu;
  uint8_t symbol_format;
  uint16_t environment;
  uint32_t unused[4];
  uint32_t stack_bytes;
  uint32_t table_position;
  uint32_t table_bytes;
  uint32_t machine_table[2];
  uint8_t machine_table_type;
  uint8_t page_size;
  uint8_t system;
  uint8_t system_version;
  uint16_t entry_selector;
};
static_assert(sizeof(Header) == 32 + kLeastExtension);

struct Segment {
  uint16_t type;
  uint16_t attributes;
  uint16_t selector;
  uint16_t alignment;
  uint32_t position;
  uint32_t file_bytes;
  uint32_t memory_bytes;
  uint32_t unused[3];
};
static_assert(sizeof(Segment) == 32);

// Followed by the bytes to repeat.
struct Iteration {
  uint32_t bytes;
  uint32_t repeats;
  uint32_t offset;
};

// The type of a symbol
inline constexpr uint16_t kSymbolKind = 0x1F;
inline constexpr uint16_t kExternal = 0x20;

// Followed by its name and a NUL.
struct Symbol {
  uint16_t type;
  uint16_t selector;
  uint32_t value;
};

}  // namespace seg286::sys::xout
