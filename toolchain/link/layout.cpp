// SPDX-License-Identifier: MIT
#include "toolchain/link/layout.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace seg286::link {
namespace {

namespace attribute = xout::attribute;

constexpr uint32_t kLargestData = kSegmentSize - 2;  // so that the end of the last object has an offset
constexpr uint64_t kAllMemory = 16 << 20;

Part part_of(const Object& object, const Section& section) {
  static const std::map<std::string, Part> parts{
      {".text", Part::kText},        {".init", Part::kInit},     {".reset", Part::kReset},
      {".rodata", Part::kConstants}, {".data", Part::kData},     {".bss", Part::kBss},
      {".fardata", Part::kFarData},  {".farbss", Part::kFarBss}, {".fixed", Part::kFixed}};
  const auto found = parts.find(section.name.substr(0, section.name.find('.', 1)));
  if (found != parts.end() && section.loaded) return found->second;
  throw std::runtime_error(
      fmt::format("{}: the section name '{}' does not begin with .text, .rodata, .data or .bss", object.name,
                  section.name));
}

uint64_t round_up(uint64_t value, uint64_t alignment) {
  return (value + alignment - 1) / alignment * alignment;
}

void check_size(const char* what, uint64_t size, uint64_t limit, const char* advice = "") {
  if (size <= limit) return;
  throw std::runtime_error(
      fmt::format("no room for {}: {} bytes, where a 64 KiB segment leaves {}{}", what, size, limit, advice));
}

xout::Segment data_segment(uint32_t size, uint16_t more = 0) {
  return {xout::Segment::kData,
          static_cast<uint16_t>(attribute::kMemory | attribute::kHasBss | more),
          0,
          size,
          {}};
}

}  // namespace

Layout::Layout(const Objects& objects, const std::set<Id>& needed, std::optional<Id> first,
               const Settings& settings)
    : objects_(objects), settings_(settings) {
  for (const Id& id : needed) sections[id] = {part_of(objects.all()[id.first], objects.section(id)), {}};
  place_text(first);
  place_fixed();
  reset_size = place(sections_of(Part::kReset), 0, kResetOffset) - kResetOffset;
  place_near_data();
  place_far_data();
  for (uint32_t number = 0; number < segments.size(); ++number)
    segments[number].selector = Address{number}.selector();
  if (!settings.rom) return;
  check_size("the ROM's code and initial data", text_end.offset + bss_start - settings.data_origin,
             kResetOffset);
  check_size("the section .reset", reset_size, kSegmentSize - kResetOffset);
  if (reset_size == 0) throw std::runtime_error("a ROM needs a section .reset, where the processor starts");
  if (segments.size() > 2)
    throw std::runtime_error("a ROM cannot have far or huge objects, only pointers to them");
}

std::vector<Id> Layout::sections_of(Part part) const {
  std::vector<Id> found;
  for (const auto& [id, placed] : sections) {
    if (placed.part == part) found.push_back(id);
  }
  return found;
}

// Returns the end.
uint64_t Layout::place(const std::vector<Id>& group, uint32_t segment, uint64_t at) {
  for (const Id& id : group) {
    Placed& placed = sections[id];
    const Section& section = objects_.section(id);
    if (placed.part != Part::kReset)
      at = round_up(at, std::max(section.alignment, is_code(placed.part) ? 1U : 2U));
    placed.address = {segment, static_cast<uint32_t>(at)};
    at += section.size;
  }
  return at;
}

// The text of one object stays together if it can, because assembly may use near calls within a file.
void Layout::place_text(std::optional<Id> first) {
  std::vector<Id> all = sections_of(Part::kText);
  std::stable_partition(all.begin(), all.end(), [&](Id id) { return id == first; });
  if (settings_.far_code && first)
    std::stable_partition(all.begin(), all.end(), [&](Id id) { return id.first == first->first; });
  uint64_t end = 0;
  const auto close_segment = [&] {
    end = round_up(end, 2);
    check_size("the code", end, kSegmentSize,
               settings_.far_code || settings_.rom ? "" : "; -Mm gives it several segments");
    segments.push_back(
        {xout::Segment::kText, attribute::kMemory | attribute::kPure, 0, static_cast<uint32_t>(end), {}});
  };
  const auto add = [&](const std::vector<Id>& group, unsigned more) {
    if (settings_.far_code && end != 0 && place(group, 0, end) + more > kSegmentSize) {
      close_segment();
      end = 0;
    }
    const Address start{static_cast<uint32_t>(segments.size()), static_cast<uint32_t>(end)};
    end = place(group, start.segment, end);
    return start;
  };
  for (auto from = all.begin(); from != all.end();) {
    const auto to = std::find_if(from, all.end(), [&](Id id) { return id.first != from->first; });
    if (!objects_.all()[from->first].is_generated && place({from, to}, 0, 0) <= kSegmentSize) {
      add({from, to}, 0);
      from = to;
    }
    for (; from != to; ++from) add({*from}, 0);
  }
  init = add(sections_of(Part::kInit), 1);
  init_return = {init.segment, static_cast<uint32_t>(end++)};
  close_segment();
  text_end = {init.segment, static_cast<uint32_t>(end)};
}

void Layout::place_fixed() {
  for (const Id& id : sections_of(Part::kFixed)) {
    const std::string& name = objects_.section(id).name;
    if (!settings_.rom || name.size() != kFixedPrefix.size() + 4 ||
        name.find_first_not_of("0123456789ABCDEFabcdef", kFixedPrefix.size()) != std::string::npos) {
      throw std::runtime_error(fmt::format("{}: the section '{}' needs --rom, and a name such as .fixed.E05B",
                                           objects_.all()[id.first].name, name));
    }
    sections[id].address.offset = std::stoul(name.substr(kFixedPrefix.size()), nullptr, 16);
  }
}

void Layout::place_near_data() {
  near_segment = segments.size();
  const uint64_t constants_end = place(sections_of(Part::kConstants), near_segment, settings_.data_origin);
  const uint64_t bss = round_up(place(sections_of(Part::kData), near_segment, constants_end), 2);
  const uint64_t end = round_up(place(sections_of(Part::kBss), near_segment, bss), 2);
  check_size("the data", end, kLargestData);
  bss_start = bss;
  bss_end = end;
  segments.push_back(data_segment(bss_end));
}

// Far objects share segments. One that is too large for that begins at offset 0 of several in a row.
void Layout::place_far_data() {
  uint64_t total = 0;
  std::optional<uint32_t> open;
  for (const Part part : {Part::kFarData, Part::kFarBss}) {
    for (const Id& id : sections_of(part)) {
      const uint32_t size = std::max(objects_.section(id).size, 1U);
      total += size;
      if (total > kAllMemory)
        throw std::runtime_error("the far and huge objects need more than the 286's 16 MiB");
      if (open && place({id}, *open, segments[*open].size) <= kLargestData) {
        segments[*open].size = sections[id].address.offset + size;
        continue;
      }
      if (size <= kLargestData) open = segments.size();
      place({id}, segments.size(), 0);
      for (uint32_t at = 0; at < size; at += kSegmentSize)
        segments.push_back(
            data_segment(std::min(size - at, kSegmentSize), size > kSegmentSize ? attribute::kHuge : 0));
    }
  }
}

}  // namespace seg286::link
