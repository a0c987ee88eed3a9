// SPDX-License-Identifier: MIT
#include "tools/inspect/svg.hpp"

#include <fmt/core.h>

#include "tools/inspect/text.hpp"

namespace seg286::inspect {

void Svg::box(double x, double y, double width, double height, const char* fill, std::string_view tip) {
  shapes_ += fmt::format(R"(<rect x="{:.2f}" y="{:.2f}" width="{:.2f}" height="{:.2f}" fill="{}")", x, y,
                         width, height, fill);
  shapes_ += tip.empty() ? "/>\n" : "><title>" + markup_text(tip) + "</title></rect>\n";
}

void Svg::line(double x1, double y1, double x2, double y2, const char* stroke) {
  shapes_ +=
      fmt::format(R"(<path d="M{:.1f} {:.1f}L{:.1f} {:.1f}" stroke="{}"/>)", x1, y1, x2, y2, stroke) + "\n";
}

void Svg::text(double x, double y, std::string_view words, Anchor anchor) {
  constexpr std::array<const char*, 3> kAnchors{"", R"( text-anchor="middle")", R"( text-anchor="end")"};
  shapes_ += fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\"{}>{}</text>\n", x, y + 4,
                         kAnchors[static_cast<std::size_t>(anchor)], markup_text(words));
}

bool Svg::label(double x, double y, double width, std::string_view words) {
  const bool fits = static_cast<double>(words.size()) * kCharacter + 2 <= width;
  if (fits) text(x + width / 2, y, words, Anchor::kMiddle);
  return fits;
}

std::string Svg::finish(double width, double height, std::string_view title) const {
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" role="img" width="{0:.0f}" height="{1:.0f}" )"
      R"(viewBox="0 0 {0:.0f} {1:.0f}" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="12" )"
      R"(fill="#1b1f24"><title>{2}</title><rect width="100%" height="100%" fill="#fff"/>)"
      "\n{3}</svg>\n",
      width, height, markup_text(title), shapes_);
}

}  // namespace seg286::inspect
