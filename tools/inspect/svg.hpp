// SPDX-License-Identifier: MIT
// A small SVG picture, built shape by shape. All text that goes in is escaped.
#pragma once

#include <array>
#include <string>
#include <string_view>

namespace seg286::inspect {

// Light enough for dark text, and apart for colour-blind readers.
inline constexpr std::array<const char*, 8> kPalette{"#77aadd", "#ee8866", "#44bb99", "#eedd88",
                                                     "#ffaabb", "#99ddff", "#bbcc33", "#bbbbbb"};

class Svg {
 public:
  enum class Anchor : char { kStart, kMiddle, kEnd };
  // The width of a character, in the picture's units.
  static constexpr double kCharacter = 7.3;

  // `tip` shows when the pointer rests on the box.
  void box(double x, double y, double width, double height, const char* fill, std::string_view tip = {});
  void line(double x1, double y1, double x2, double y2, const char* stroke);
  // `y` is the middle of the letters.
  void text(double x, double y, std::string_view words, Anchor anchor = Anchor::kStart);
  // In the middle of a box that begins at `x`, if it fits.
  bool label(double x, double y, double width, std::string_view words);

  [[nodiscard]] std::string finish(double width, double height, std::string_view title) const;

 private:
  std::string shapes_;
};

}  // namespace seg286::inspect
