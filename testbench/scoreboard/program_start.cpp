// SPDX-License-Identifier: MIT
#include "testbench/scoreboard/program_start.hpp"

#include <algorithm>

#include "testbench/scoreboard/violation.hpp"

namespace seg286::scoreboard {
namespace {

// Offsets in the file's header, and in an entry of its segment table.
enum HeaderField : std::uint8_t {
  kEnvironmentField = 0x1E,
  kStackSizeField = 0x30,
  kTableField = 0x34,
  kTableSizeField = 0x38,
};
enum EntryField : std::uint8_t {
  kTypeField = 0,
  kAttributesField = 2,
  kSelectorField = 4,
  kFileSizeField = 0x0C,
  kMemorySizeField = 0x10,
  kEntryBytes = 32,
};

void add_segment(ProgramStart& start, const HostTraffic& traffic, Size entry) {
  constexpr Size kTextType = 1;
  constexpr Size kDataType = 2;
  constexpr Size kInMemory = 0x8000;
  constexpr Size kIterated = 0x0001;
  const Size type = traffic.file_number(entry + kTypeField, 2);
  const Size attributes = traffic.file_number(entry + kAttributesField, 2);
  if ((type != kTextType && type != kDataType) || (attributes & kInMemory) == 0) return;

  const auto selector = static_cast<Selector>(traffic.file_number(entry + kSelectorField, 2));
  const Size size = traffic.file_number(entry + kMemorySizeField, 4);
  const Size filled = (attributes & kIterated) != 0 ? size : traffic.file_number(entry + kFileSizeField, 4);
  Layout& layout = start.layout;
  layout.set(selector, size, type == kTextType ? Kind::kText : Kind::kData);
  if (type == kDataType && (layout.near == 0 || selector < layout.near)) layout.near = selector;
  start.loaded.push_back({{selector, 0}, std::min(filled, size)});
}

}  // namespace

ProgramStart expected_start(const HostTraffic& traffic, Size stack_top) {
  constexpr Size kHasStackSize = 0x0008;
  constexpr Size kLargeData = 0x0020;
  constexpr Size kDefaultStack = 4096;
  constexpr Size kLargeText = 0x0040;

  ProgramStart start;
  Layout& layout = start.layout;
  const Size table = traffic.file_number(kTableField, 4);
  const Size table_end = table + traffic.file_number(kTableSizeField, 4);
  for (Size entry = table; entry + kEntryBytes <= table_end; entry += kEntryBytes) {
    add_segment(start, traffic, entry);
  }
  if (layout.near == 0) fail("exec started a program that has no data segment");

  const Size environment = traffic.file_number(kEnvironmentField, 2);
  const Size stack =
      (environment & kHasStackSize) != 0 ? traffic.file_number(kStackSizeField, 4) : kDefaultStack;
  layout.large_data = (environment & kLargeData) != 0;
  start.large_text = (environment & kLargeText) != 0;
  layout.stack_foot = round_up(layout.at(layout.near).size, 2);
  const Size uncut = stack_top == kFullSegment - 1 ? kFullSegment : stack_top;
  if (uncut < layout.stack_foot + stack || (uncut - layout.stack_foot) % kPageBytes != 0) {
    fail(
        "exec put the first break at {:04X}, which is not whole pages that hold a stack of {} bytes above "
        "{:04X}",
        stack_top, stack, layout.stack_foot);
  }
  layout.stack_top = layout.floor = stack_top;
  layout.set(layout.near, stack_top);
  const Selector highest = layout.highest();
  if (highest != layout.near) layout.loaded_end = {highest, layout.at(highest).size};
  if (layout.pages(Kind::kText) == 0) layout.set(kFirstText, stack_top, Kind::kTextView);
  return start;
}

}  // namespace seg286::scoreboard
