// SPDX-License-Identifier: MIT
// Reads and writes segmented Xenix x.out files. The reader checks that the file is whole and well formed;
// whether it may be run is the loader's decision.
#pragma once

#include <cstdint>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "syscalls/xout_records.hpp"

namespace seg286::xout {

namespace record = sys::xout;

// Limits of the reader, far above any 286 program.
constexpr size_t kMaxContents = 64 << 20;  // of all segments; the file may be longer
constexpr size_t kMaxSegments = 8192;

constexpr uint8_t kCpu8086 = record::kCpu8086;
constexpr uint8_t kCpu286 = record::kCpu286;

// The selectors of a program with one text and one data segment.
constexpr uint16_t kTextSelector = 0x3F;
constexpr uint16_t kDataSelector = 0x47;

namespace renv {  // bits of File::environment
constexpr uint16_t kExecutable = record::kExecutable;
constexpr uint16_t kSplit = record::kSplit;
constexpr uint16_t kPureText = record::kPureText;
constexpr uint16_t kFixedStack = record::kFixedStack;
constexpr uint16_t kLargeData = record::kLargeData;
constexpr uint16_t kLargeText = record::kLargeText;
constexpr uint16_t kIterated = record::kHasIterated;
constexpr uint16_t kStandAlone = record::kStandAlone;
constexpr uint16_t kSegmented = record::kSegmented;
constexpr uint16_t kVersioned = record::kVersion;
constexpr uint16_t kSmall = kVersioned | kSegmented | kFixedStack | kPureText | kSplit | kExecutable;
}  // namespace renv

namespace attribute {  // bits of Segment::attributes
constexpr uint16_t kIterated = record::kIterated;
constexpr uint16_t kHuge = record::kHuge;
constexpr uint16_t kHasBss = record::kHasBss;
constexpr uint16_t kPure = record::kPure;
constexpr uint16_t kMemory = record::kMemoryImage;
}  // namespace attribute

struct Segment {
  static constexpr uint16_t kText = record::kText;
  static constexpr uint16_t kData = record::kData;

  uint16_t type = kText;
  uint16_t attributes = attribute::kMemory;
  uint16_t selector = 0;
  uint32_t size = 0;           // in memory
  std::vector<uint8_t> bytes;  // as in the file; iteration records if attribute::kIterated is set
};

struct Symbol {
  enum Kind : uint8_t { kUndefined = 0, kAbsolute = 1, kText = 2, kData = 3, kBss = 4, kSegmentName = 8 };

  std::string name;
  Kind kind = kText;
  bool external = false;
  uint16_t selector = 0;
  uint32_t value = 0;
};

struct File {
  uint8_t cpu = kCpu286;
  uint16_t environment = renv::kSmall;
  uint8_t os_type = record::kXenix;
  uint8_t os_version = 2;  // System V
  uint32_t stack_size = 4096;
  uint16_t entry_selector = kTextSelector;
  uint32_t entry_offset = 0;
  std::vector<Segment> segments;  // all but the symbols and the debugging information
  std::vector<Symbol> symbols;
  std::string debug;  // an ELF file with DWARF (debug.hpp), or empty
};

// Its text names what is wrong with the file.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

File parse(std::string_view bytes);
File read(const std::filesystem::path& path);
std::string serialize(const File& file);

// The segment as it lies in memory: iteration records expanded, and zeros up to its size.
std::vector<uint8_t> memory_image(const Segment& segment);

}  // namespace seg286::xout
