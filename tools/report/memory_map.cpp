// SPDX-License-Identifier: MIT
// Draws the segments in physical memory over time. Every step gets the same width, however long it lasted,
// and memory that no segment ever used is cut out.
#include <fmt/core.h>

#include <algorithm>

#include "tools/inspect/svg.hpp"
#include "tools/inspect/text.hpp"
#include "tools/report/pictures.hpp"

namespace seg286::inspect {
namespace {

constexpr double kMapLeft = 64, kMapWidth = 920, kMapTop = 12, kMapHeight = 380;
constexpr double kLabelHeight = 13, kClockLabelWidth = 110;

// From physical addresses to heights.
class AddressScale {
 public:
  explicit AddressScale(const std::vector<SegmentSpan>& spans) {
    std::map<std::uint32_t, std::uint32_t> ends;
    for (const SegmentSpan& span : spans) {
      std::uint32_t& end = ends[span.descriptor.base];
      end = std::max(end, span.descriptor.base + size_of(span.descriptor));
    }
    std::uint32_t end = ends.begin()->first;
    for (const auto& [base, segment_end] : ends) {
      if (positions_.empty() || base > end) positions_[base] = length_ += std::min(base - end, kLongestGap);
      length_ += std::max(end, segment_end) - std::max(end, base);
      end = std::max(end, segment_end);
    }
  }

  [[nodiscard]] double height(std::uint32_t bytes) const { return kMapHeight * bytes / length_; }
  [[nodiscard]] double y(std::uint32_t address) const {
    const auto [start, position] = *std::prev(positions_.upper_bound(address));
    return kMapTop + kMapHeight - height(position + (address - start));
  }

 private:
  static constexpr std::uint32_t kLongestGap = 1024;

  std::map<std::uint32_t, std::uint32_t> positions_;  // Of the start of each stretch of used memory.
  std::uint32_t length_ = 0;
};

void draw_span(Svg& svg, const SegmentSpan& span, const SegmentHistory& history, const AddressScale& scale) {
  const Descriptor& descriptor = span.descriptor;
  const double step_width = kMapWidth / static_cast<double>(history.step_clocks().size());
  const double x = kMapLeft + step_width * static_cast<double>(span.first_step);
  const double width = step_width * static_cast<double>(span.last_step - span.first_step + 1);
  const double height = std::max(scale.height(size_of(descriptor)), 1.0);
  const double top = scale.y(descriptor.base) - height;
  const std::string name = fmt::format("{:04x}", span.selector);
  const std::string owner = span.process != 0 ? fmt::format("process {}, ", span.process) : "";
  const std::string what = fmt::format("{} {}, {} bytes", name, descriptor.rights().code() ? "text" : "data",
                                       grouped(size_of(descriptor)));
  const std::size_t colour = span.selector / kDescriptorSize + span.process * 3U + 3;
  svg.box(x, top, width - (width > 8 ? 1 : 0), height, kPalette[colour % kPalette.size()],
          fmt::format("{}{} at {:06x}, from clock {}", owner, what, descriptor.base,
                      grouped(history.step_clocks()[span.first_step])));
  if (height < kLabelHeight) return;
  for (const std::string& words : {owner + what, what, name}) {
    if (svg.label(x, top + height / 2, width, words)) break;
  }
}

void draw_axes(Svg& svg, const SegmentHistory& history, const AddressScale& scale) {
  std::map<double, std::uint32_t, std::greater<>> marks;
  for (const SegmentSpan& span : history.spans()) marks[scale.y(span.descriptor.base)] = span.descriptor.base;
  std::uint32_t top = 0;
  for (const SegmentSpan& span : history.spans())
    top = std::max(top, span.descriptor.base + size_of(span.descriptor));
  marks[kMapTop] = top;
  double free_below = kMapTop + kMapHeight + 1;
  for (const auto& [y, address] : marks) {
    if (y > free_below) continue;
    svg.line(kMapLeft - 4, y, kMapLeft + kMapWidth, y, "#ddd");
    svg.text(kMapLeft - 8, y, fmt::format("{:06x}", address), Svg::Anchor::kEnd);
    free_below = y - kLabelHeight;
  }

  const std::vector<std::uint64_t>& clocks = history.step_clocks();
  const double bottom = kMapTop + kMapHeight;
  double free_from = 0;
  for (std::size_t step = 0; step < clocks.size(); ++step) {
    const double x = kMapLeft + kMapWidth * static_cast<double>(step) / static_cast<double>(clocks.size());
    if (x < free_from || x + kClockLabelWidth > kMapLeft + kMapWidth) continue;
    svg.line(x, bottom, x, bottom + 18, "#888");
    svg.text(x + 4, bottom + 12, grouped(clocks[step]));
    free_from = x + kClockLabelWidth;
  }
  svg.text(kMapLeft - 8, bottom + 14, "clock", Svg::Anchor::kEnd);
}

}  // namespace

std::string draw_memory_map(const SegmentHistory& history) {
  const AddressScale scale(history.spans());
  Svg svg;
  draw_axes(svg, history, scale);
  for (const SegmentSpan& span : history.spans()) draw_span(svg, span, history, scale);
  return svg.finish(kMapLeft + kMapWidth + 8, kMapTop + kMapHeight + 28, "Segments in physical memory");
}

}  // namespace seg286::inspect
