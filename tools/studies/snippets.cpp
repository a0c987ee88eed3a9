// SPDX-License-Identifier: MIT
// The study of a user's own assembly files.
#include "tools/studies/snippets.hpp"

#include <fmt/core.h>

#include "support/text_file.hpp"

namespace seg286::study {
namespace {

constexpr std::size_t kMostSnippetBytes = 1 << 20;

// Code that was copied from a web page has no-break spaces. Those in or after a quotation stay.
std::string with_plain_spaces(const std::string& text) {
  std::string plain;
  bool quoted = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    quoted = text[at] != '\n' && (quoted || text[at] == '"' || text[at] == '\'' || text[at] == '`');
    const bool no_break = !quoted && text.compare(at, 2, "\xC2\xA0") == 0;
    plain += no_break ? ' ' : text[at];
    if (no_break) ++at;
  }
  return plain;
}

std::vector<Row> measure_snippet(const Snippet& snippet, const Request& request) {
  std::vector<Row> rows;
  for (const Timing& timing : time_snippet(snippet, request))
    rows.push_back(timing_row(snippet.path, timing));
  return rows;
}

std::vector<Case> snippet_cases(const Request& request) {
  std::vector<Case> cases;
  for (const std::string& path : request.files) {
    Snippet snippet = read_snippet(path, false, request);
    for (const std::string mode : {"real", "protected"}) {
      if (request.mode != "both" && request.mode != mode) continue;
      snippet.protected_mode = mode == "protected";
      cases.push_back({fmt::format("{}, {} mode", path, mode),
                       [=] { return measure_snippet(snippet, request); }, snippet.text});
    }
  }
  return cases;
}

std::string snippet_text(const Table& rows) {
  Pivot pivot({"snippet", "mode"}, timing_titles(rows));
  for_each_row(rows, [&](const Fields& row) { place_timing(pivot, {row["snippet"], row["mode"]}, row); });
  return "Execution clocks\n\n" + pivot.table().text() + "\n" + kTimingLegend +
         "With no wait states, single instructions match silicon in real mode and a reading of the chip's "
         "microcode\n"
         "in protected mode. Their sum in a sequence, and what wait states and odd tables add, are our "
         "assumption.\n";
}

std::string snippet_plot(const Table& rows) {
  Pivot pivot({"snippet"}, timing_titles(rows));
  for_each_row(rows,
               [&](const Fields& row) { place_timing(pivot, {row["snippet"] + ", " + row["mode"]}, row); });
  return bar_chart(pivot.table(), "Snippets", "clocks");
}

}  // namespace

Snippet read_snippet(const std::string& path, bool protected_mode, const Request& request) {
  return {path, with_plain_spaces(read_text_file(path, kMostSnippetBytes)), protected_mode, request.ring};
}

Study snippet_study() {
  return {"snippet",     "Assembly files of your own, timed as in segment-loads",
          {0, 1, 2, 3},  timing_columns("snippet"),
          snippet_cases, snippet_text,
          snippet_plot};
}

}  // namespace seg286::study
