// SPDX-License-Identifier: MIT
#include "tools/boot/screen_painter.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "sc_models/at/screen_text.hpp"

namespace seg286::boot {
namespace {

// Grey on black is left to the terminal's own colours.
std::string style_of(std::uint8_t attribute, bool colour) {
  constexpr std::string_view kTerminalColours = "04261537";
  const unsigned ink = attribute & 7U, paper = attribute >> 4U & 7U;
  std::string style = (attribute & 8U) != 0 ? "\033[0;1" : "\033[0";
  if (!colour) return style + (paper == 7 && ink == 0 ? ";7m" : ink == 1 ? ";4m" : ink == 0 ? ";8m" : "m");
  if (ink != 7 || paper != 0) style += fmt::format(";3{}", kTerminalColours[ink]);
  if (paper != 0) style += fmt::format(";4{}", kTerminalColours[paper]);
  return style + "m";
}

std::string row_of(const TextScreen& screen, unsigned row) {
  std::string text;
  for (unsigned column = 0; column < screen.columns; ++column) {
    const std::size_t at = row * screen.columns + column;
    const std::uint8_t attribute = screen.cells[at].attribute;
    if (column == 0 || attribute != screen.cells[at - 1].attribute)
      text += style_of(attribute, screen.colour);
    append_glyph(text, screen.cells[at].character);
  }
  return text;
}

}  // namespace

std::string ScreenPainter::paint(const TextScreen& screen, unsigned terminal_rows, const std::string& status,
                                 bool urgent) {
  const unsigned rows = screen.cells.size() / screen.columns;
  const unsigned cursor_row = screen.cursor.value_or(0) / screen.columns;
  const unsigned first = std::max(cursor_row + 1, terminal_rows) - terminal_rows;
  std::vector<std::string> lines(terminal_rows);
  for (unsigned row = first; row < std::min(rows, first + terminal_rows); ++row)
    lines[row - first] = row_of(screen, row);
  if (rows == 0) lines[0] = "(the screen is in a graphics mode)";
  if (urgent || rows < terminal_rows) lines.back() = "\033[7m" + status;

  std::string output;
  if (shown_.size() != lines.size()) shown_.assign(lines.size(), "\n");
  for (std::size_t row = 0; row < lines.size(); ++row) {
    if (lines[row] != shown_[row]) output += fmt::format("\033[{}H\033[2K{}\033[0m", row + 1, lines[row]);
  }
  shown_ = std::move(lines);
  std::string cursor = "\033[?25l";
  if (urgent) {
    cursor = fmt::format("\033[{};{}H\033[?25h", terminal_rows, status.size() + 1);
  } else if (screen.cursor) {
    cursor = fmt::format("\033[{};{}H\033[?25h", cursor_row - first + 1, *screen.cursor % screen.columns + 1);
  }
  return std::exchange(cursor_, cursor) != cursor || !output.empty() ? output + cursor : "";
}

}  // namespace seg286::boot
