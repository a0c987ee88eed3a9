// SPDX-License-Identifier: MIT
// Gives each section its segment and offset. As Xenix wants it, the selectors begin at 3Fh: first the text,
// then the near data, then the far data.
#pragma once

#include "toolchain/link/link.hpp"
#include "toolchain/link/symbols.hpp"

namespace seg286::link {

enum class Part { kText, kInit, kFixed, kReset, kConstants, kData, kBss, kFarData, kFarBss };

constexpr bool is_code(Part part) {
  return part == Part::kText || part == Part::kInit || part == Part::kFixed || part == Part::kReset;
}

constexpr uint16_t kSelectorStep = 8;
constexpr std::string_view kFixedPrefix = ".fixed.";  // a section .fixed.E05B goes at offset E05Bh of a ROM

struct Address {
  uint32_t segment = 0;  // counted from the first
  uint32_t offset = 0;   // above 64 KiB within a huge object

  uint16_t selector() const {
    return xout::kTextSelector + kSelectorStep * (segment + offset / kSegmentSize);
  }
};

struct Placed {
  Part part;
  Address address;
};

struct Layout {
  // `first` begins the text. Throws std::runtime_error if something does not fit.
  Layout(const Objects& objects, const std::set<Id>& needed, std::optional<Id> first,
         const Settings& settings);

  std::map<Id, Placed> sections;
  std::vector<xout::Segment> segments;  // with their sizes, and no bytes yet
  Address init;                         // the function that the .init sections make
  Address init_return;
  Address text_end;
  uint32_t near_segment = 0;
  uint32_t bss_start = 0;
  uint32_t bss_end = 0;
  uint32_t reset_size = 0;

 private:
  std::vector<Id> sections_of(Part part) const;
  uint64_t place(const std::vector<Id>& group, uint32_t segment, uint64_t at);
  void place_text(std::optional<Id> first);
  void place_fixed();
  void place_near_data();
  void place_far_data();

  const Objects& objects_;
  const Settings& settings_;
};

}  // namespace seg286::link
