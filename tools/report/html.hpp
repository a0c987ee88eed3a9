// SPDX-License-Identifier: MIT
// The pieces of which the report is built. All text that goes in is escaped.
#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <initializer_list>
#include <string>
#include <string_view>

#include "tools/inspect/text.hpp"

namespace seg286::inspect {

inline std::string element(const char* name, const std::string& text) {
  return fmt::format("<{0}>{1}</{0}>\n", name, markup_text(text));
}

inline std::string section(const char* id, const char* title, const std::string& html) {
  return fmt::format("<section id=\"{}\">{}{}</section>\n", id, element("h2", title), html);
}

inline std::string scrolling(const std::string& html) { return "<div class=\"scroll\">" + html + "</div>\n"; }

inline double percent(std::uint64_t part, std::uint64_t whole) {
  return 100.0 * static_cast<double>(part) / static_cast<double>(std::max<std::uint64_t>(whole, 1));
}

class HtmlTable {
 public:
  // A title that begins with > is of a column of numbers.
  explicit HtmlTable(std::initializer_list<std::string_view> titles) {
    for (const std::string_view title : titles) {
      const bool number = title[0] == '>';
      html_ += fmt::format("<th{}>{}</th>", number ? " class=\"number\"" : "", title.substr(number ? 1 : 0));
    }
    html_ += "</tr></thead><tbody>\n";
  }

  HtmlTable& row() { return add("<tr>"); }
  HtmlTable& marked_row() { return add("<tr class=\"marked\">"); }
  HtmlTable& text(const std::string& words) { return add("<td>" + markup_text(words)); }
  HtmlTable& figure(const std::string& words) { return add("<td class=\"number\">" + markup_text(words)); }
  HtmlTable& number(std::uint64_t value) { return figure(grouped(value)); }
  // With a bar behind it, which `full` would fill.
  HtmlTable& bar(std::uint64_t value, std::uint64_t full) {
    return add(
        fmt::format(R"(<td class="number" style="min-width: 8em; background: linear-gradient(to left, )"
                    R"(#b9d5f0 {0:.1f}%, transparent {0:.1f}%) ">{1})",
                    percent(value, full), grouped(value)));
  }

  HtmlTable& blank() { return add("<td>"); }

  [[nodiscard]] std::string html() const { return scrolling(html_ + "</tbody></table>"); }

 private:
  HtmlTable& add(const std::string& html) {
    html_ += html;
    return *this;
  }

  std::string html_ = "<table><thead><tr>";
};

}  // namespace seg286::inspect
