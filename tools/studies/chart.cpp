// SPDX-License-Identifier: MIT
// The studies' plot: groups of horizontal bars on a linear scale from zero, each with its value.
// A value below zero has no bar.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "tools/inspect/svg.hpp"
#include "tools/studies/table.hpp"

namespace seg286::study {
namespace {

using inspect::Svg;

constexpr double kPlotWidth = 560, kBar = 12, kGroupGap = 10, kPlotTop = 84;

double value_of(const std::string& field) { return std::strtod(field.c_str(), nullptr); }
double text_width(const std::string& text) { return Svg::kCharacter * static_cast<double>(text.size()); }
const char* series_colour(std::size_t column) {
  return inspect::kPalette[(column - 1) % inspect::kPalette.size()];
}

// 1, 2 or 5 times a power of ten, such that at most eight of them reach `most`.
double grid_step(double most) {
  for (double power = 1;; power *= 10) {
    for (const double factor : {1, 2, 5}) {
      if (factor * power * 8 >= most) return factor * power;
    }
  }
}

// Returns its right edge.
double draw_legend(Svg& svg, const Row& columns) {
  double x = 12;
  for (std::size_t column = 1; column < columns.size(); ++column) {
    svg.box(x, 34, kBar, kBar, series_colour(column));
    svg.text(x + kBar + 5, 40, columns[column]);
    x += kBar + text_width(columns[column]) + 22;
  }
  return x;
}

}  // namespace

std::string bar_chart(const Table& table, const std::string& title, const std::string& unit) {
  double left = text_width(unit) + 30, most = 1, bottom = kPlotTop;
  for (const Row& row : table.rows) {
    left = std::max(left, text_width(row[0]) + 20);
    for (std::size_t column = 1; column < row.size(); ++column) {
      most = std::max(most, value_of(row[column]));
      if (!row[column].empty()) bottom += kBar;
    }
    bottom += kGroupGap;
  }
  const double step = grid_step(most);
  const int steps = static_cast<int>(std::ceil(most / step));
  const double scale = kPlotWidth / (step * steps);

  Svg svg;
  svg.text(12, 16, title);
  const double legend_width = draw_legend(svg, table.columns);
  svg.text(left - 18, kPlotTop - 18, unit, Svg::Anchor::kEnd);
  for (int mark = 0; mark <= steps; ++mark) {
    const double x = left + mark * step * scale;
    svg.line(x, kPlotTop - 8, x, bottom, mark == 0 ? "#666" : "#e4e4e4");
    svg.text(x, kPlotTop - 18, fmt::format("{:.0f}", mark * step), Svg::Anchor::kMiddle);
  }
  double y = kPlotTop;
  for (const Row& row : table.rows) {
    const double top = y;
    for (std::size_t column = 1; column < row.size(); ++column) {
      if (row[column].empty()) continue;
      const double width = std::max(value_of(row[column]), 0.0) * scale;
      svg.box(left, y, width, kBar - 1, series_colour(column), table.columns[column] + ": " + row[column]);
      svg.text(left + width + 4, y + kBar / 2, row[column]);
      y += kBar;
    }
    svg.text(left - 8, (top + y) / 2, row[0], Svg::Anchor::kEnd);
    y += kGroupGap;
  }
  return svg.finish(std::max({left + kPlotWidth + 70, legend_width, text_width(title) + 24}), bottom + 8,
                    title);
}

}  // namespace seg286::study
