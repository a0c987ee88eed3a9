// SPDX-License-Identifier: MIT
#include "tools/studies/stopwatch.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "tools/studies/nasm.hpp"

namespace seg286::study {
namespace {

// The binary begins with the offsets of the WAIT that comes just before the timed code, and of the end. BUSY
// holds that WAIT until the queues are full, which changes no register. The JMP keeps the prefetcher from
// running on.
constexpr auto kPrologue = R"(bits 16
cpu 286
org 0x100
dw ..@start, FINISH
%imacro timed 0-1
  %ifdef __TIMED
    %fatal there can be only one line that says timed
  %endif
  %define __TIMED
  ..@start: wait
%endmacro
entry__: wait
)";
constexpr auto kEpilogue = R"(section .text
FINISH: nop
jmp $
%ifndef __TIMED
  ..@start equ entry__
%endif
)";

std::vector<std::uint8_t> assemble_snippet(const Snippet& snippet, const Conditions& conditions) {
  std::vector<std::uint8_t> code =
      assemble(Stage::symbols(conditions) + kPrologue, snippet.text, kEpilogue, snippet.path);
  if (code.size() > Stage::kCodeEnd - Stage::kOrigin) {
    throw SnippetError(fmt::format("it has {} bytes, and there is room for {}", code.size(),
                                   Stage::kCodeEnd - Stage::kOrigin));
  }
  if (code.size() < 4) throw SnippetError("nasm made no code of it");
  return code;
}

Conditions plain_conditions(const Snippet& snippet, bool local) {
  return {snippet.protected_mode, snippet.protected_mode ? snippet.ring : 0, local};
}

std::vector<Conditions> variations(const Conditions& base, const Request& request) {
  std::vector<Conditions> all;
  for (const Alignment alignment : {Alignment::kEven, Alignment::kOddTable, Alignment::kOddOperand}) {
    for (const bool accessed : {true, false}) {
      if (!base.protected_mode && (alignment == Alignment::kOddTable || !accessed)) continue;
      for (const unsigned wait_states : request.wait_states) {
        all.push_back({base.protected_mode, base.ring, base.local, alignment, accessed, wait_states});
      }
    }
  }
  return all;
}

// What sets a row apart from the plainest case.
Row departures(const Fields& row) {
  Row names;
  if (row["table"] == "LDT") names.emplace_back("LDT");
  if (row["alignment"] != "even") names.push_back(row["alignment"]);
  if (row["accessed"] == "clear") names.emplace_back("A clear");
  return names;
}

}  // namespace

const char* const kTimingLegend =
    "The columns of wait states have descriptors in the GDT, everything at even addresses and the accessed "
    "bit\n"
    "set. Each later column changes one of these, with no wait states. --csv has every combination.\n";

std::vector<Timing> time_snippet(const Snippet& snippet, const Request& request) {
  std::vector<Timing> timings;
  for (const bool local : {false, true}) {
    if (local && !snippet.protected_mode) break;
    const Conditions base = plain_conditions(snippet, local);
    const std::vector<std::uint8_t> code = assemble_snippet(snippet, base);
    for (const Conditions& conditions : variations(base, request)) {
      timings.push_back(
          request.config ? time_on_board(code, conditions, request.settings_with(conditions.wait_states), {})
                         : time_on_bench(code, conditions, request.max_clocks));
    }
  }
  return timings;
}

void watch_snippet(const Snippet& snippet, const Request& request,
                   const std::vector<RunExtension*>& observers) {
  Conditions conditions = plain_conditions(snippet, false);
  conditions.wait_states = request.wait_states.front();
  time_on_board(assemble_snippet(snippet, conditions), conditions,
                request.settings_with(conditions.wait_states), observers);
}

Row timing_columns(const std::string& first) {
  return {first,         "mode",   "table", "alignment", "accessed",
          "wait_states", "clocks", "reads", "writes",    "descriptor_loads"};
}

Row timing_row(const std::string& first, const Timing& timing) {
  constexpr std::array<const char*, 3> kAlignments{"even", "odd table", "odd operand"};
  const Conditions& conditions = timing.conditions;
  const auto if_protected = [&](const char* text) { return conditions.protected_mode ? text : ""; };
  return {first,
          conditions.protected_mode ? "protected" : "real",
          if_protected(conditions.local ? "LDT" : "GDT"),
          kAlignments[static_cast<std::size_t>(conditions.alignment)],
          if_protected(conditions.accessed ? "set" : "clear"),
          std::to_string(conditions.wait_states),
          std::to_string(timing.clocks),
          std::to_string(timing.counters.bus_cycles(BusStatus::kMemoryRead)),
          std::to_string(timing.counters.bus_cycles(BusStatus::kMemoryWrite)),
          std::to_string(timing.counters.descriptor_loads())};
}

void place_timing(Pivot& pivot, const Row& key, const Fields& row) {
  const Row differences = departures(row);
  if (differences.empty()) pivot.set(key, waits_title(row["wait_states"]), row["clocks"]);
  if (differences.size() == 1 && row["wait_states"] == "0") pivot.set(key, differences[0], row["clocks"]);
}

Row timing_titles(const Table& rows) {
  Row titles;
  for_each_row(rows, [&](const Fields& row) {
    const std::string title = waits_title(row["wait_states"]);
    if (std::find(titles.begin(), titles.end(), title) == titles.end()) titles.push_back(title);
  });
  titles.insert(titles.end(), {"LDT", "A clear", "odd table", "odd operand"});
  return titles;
}

}  // namespace seg286::study
