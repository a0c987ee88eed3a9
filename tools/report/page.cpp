// SPDX-License-Identifier: MIT
#include "tools/report/page.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "sc_models/cpu/names.hpp"
#include "support/text_file.hpp"
#include "tools/inspect/names.hpp"
#include "tools/inspect/text.hpp"
#include "tools/report/pictures.hpp"

namespace seg286::inspect {
namespace {

constexpr auto kHead = R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
body { font: 15px/1.5 system-ui, sans-serif; color: #1b1f24; background: #fff; max-width: 1000px;
       margin: 2em auto; padding: 0 1em }
h1 { font-size: 1.5em; overflow-wrap: anywhere }
h2 { font-size: 1.2em; margin-top: 2em; border-bottom: 1px solid #ccd }
dl { display: flex; flex-wrap: wrap; gap: .6em }
dl div { background: #f2f4f7; padding: .5em .9em; border-radius: 6px }
dt { font-size: .85em; color: #555 }
dd { margin: 0; font-size: 1.2em }
.scroll { overflow: auto; max-height: 38em; margin: 1em 0 }
table { border-collapse: collapse; width: 100%; font-size: .9em }
th { position: sticky; top: 0; background: #f2f4f7 }
th, td { padding: .25em .6em; text-align: left; vertical-align: top; border-bottom: 1px solid #e6e9ed }
td, code, pre { font-family: "DejaVu Sans Mono", Menlo, Consolas, monospace; font-size: .9em }
td, pre { white-space: pre-wrap; overflow-wrap: anywhere }
.number { text-align: right; white-space: nowrap }
svg text { pointer-events: none }
</style>
)";

std::string element(const char* name, const std::string& text) {
  return fmt::format("<{0}>{1}</{0}>\n", name, markup_text(text));
}

std::string section(const char* id, const char* title, const std::string& html) {
  return fmt::format("<section id=\"{}\">{}{}</section>\n", id, element("h2", title), html);
}

std::string scrolling(const std::string& html) { return "<div class=\"scroll\">" + html + "</div>\n"; }

double percent(std::uint64_t part, std::uint64_t whole) {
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

  [[nodiscard]] std::string html() const { return scrolling(html_ + "</tbody></table>"); }

 private:
  HtmlTable& add(const std::string& html) {
    html_ += html;
    return *this;
  }

  std::string html_ = "<table><thead><tr>";
};

std::string command_of(const RunSettings& settings) {
  std::string command =
      shell_quote(settings.kernel.program.empty() ? settings.rom_path : settings.kernel.program);
  for (const std::string& argument : settings.kernel.arguments) command += " " + shell_quote(argument);
  return command;
}

std::string summary(const RunSettings& settings, const RunResult& result) {
  const Counters& counters = result.counters;
  std::string html = "<dl>";
  const auto add = [&](const std::string& title, const std::string& value) {
    html += "<div>" + element("dt", title) + element("dd", value) + "</div>";
  };
  add("exit status", std::to_string(result.status));
  add("clocks", grouped(counters.clocks()));
  add(fmt::format("at {:g} MHz", settings.board.clock_mhz),
      fmt::format("{:.3f} ms", static_cast<double>(counters.clocks()) / settings.board.clock_mhz / 1000));
  add("instructions", grouped(counters.instructions()));
  add("bus cycles", grouped(counters.bus_cycles()));
  add("wait clocks", grouped(counters[counter::kWaitClocks]));
  add("descriptor loads", grouped(counters.descriptor_loads()));
  add("faults", grouped(counters.faults()));
  return html + "</dl>\n" + (result.message.empty() ? "" : element("pre", result.message));
}

std::string segments_html(const SegmentHistory& history) {
  if (history.spans().empty()) return element("p", "No program with segments in an LDT ran in ring 3.");
  return element("p",
                 "Each column is the state of memory after a change, however long that state lasted. Memory "
                 "that no "
                 "segment used is cut short. Rest the pointer on a segment for its details.") +
         scrolling(draw_memory_map(history)) +
         (history.full()
              ? element("p", fmt::format("The picture ends at clock {}: it holds {} states of segments.",
                                         grouped(history.step_clocks().back()),
                                         grouped(SegmentHistory::kMostSpans)))
              : "");
}

std::string changes_text(const CallHistory::Listed& listed) {
  std::string text;
  for (const DescriptorChange& change : listed.call.changes) {
    text += fmt::format("{}{:04x} {}", text.empty() ? "" : "\n", change.selector, change.kind());
    if (change.after.present()) {
      text += fmt::format(": {} bytes at {:06x}", grouped(change.after.size()), change.after.base());
    }
  }
  const std::size_t others = listed.changes - listed.call.changes.size();
  return others == 0 ? text : fmt::format("{}\nand {} more", text, others);
}

std::string memory_calls_html(const CallHistory& history) {
  if (history.listed.empty()) return element("p", "There were none.");
  std::uint64_t dearest = 0;
  for (const auto& listed : history.listed) dearest = std::max(dearest, listed.call.cost.clocks());
  HtmlTable table{">clock", ">pid", "call", "descriptors", ">clocks", ">bus cycles", "spent in"};
  for (const auto& listed : history.listed) {
    const CallRecord& call = listed.call;
    table.row().number(call.clock).number(call.process).text(call.text()).text(changes_text(listed));
    table.bar(call.cost.clocks(), dearest).number(call.cost.bus_cycles()).text(call.where());
  }
  return table.html() +
         (history.unlisted == 0
              ? ""
              : element("p", fmt::format("{} later ones are left out. --trace syscalls lists them all.",
                                         grouped(history.unlisted))));
}

std::string all_calls_html(const CallHistory& history, std::uint64_t run_clocks) {
  if (history.totals.empty()) return element("p", "There were none.");
  HtmlTable table{"call", ">calls", ">clocks", ">share of the run", ">mean", ">dearest"};
  for (const auto& [name, total] : history.totals) {
    table.row().text(name).number(total.calls).bar(total.clocks, run_clocks);
    table.figure(fmt::format("{:.1f}%", percent(total.clocks, run_clocks)));
    table.number(total.clocks / total.calls).number(total.dearest);
  }
  return table.html();
}

std::string load_html(const CapturedLoad* load) {
  if (load == nullptr) return element("p", "No segment register was loaded from a descriptor.");
  const std::string symbol = load->place.symbol();
  HtmlTable table{">clock", "cycle", "address", "data", "what"};
  for (const BusCycle& cycle : load->cycles) {
    table.row().number(cycle.clock).text(cycle_name(cycle)).text(fmt::format("{:06x}", cycle.address));
    table.text(fmt::format("{:0{}x}", cycle.value(), 2 * cycle.size())).text(load->purpose(cycle));
  }
  return fmt::format(
             "<p><code>{}</code> at {}{} loaded {} from {} in ring {}. It began at clock {} and took {} "
             "clocks.</p>\n",
             markup_text(load->instruction), far_address(load->place.cs, load->place.ip),
             symbol.empty() ? "" : " (" + markup_text(symbol) + ")", segment_name(load->segment),
             table_slot(load->after.selector), load->ring, grouped(load->first_clock),
             load->end_clock - load->first_clock) +
         scrolling(draw_timing_diagram(*load)) + table.html() +
         element("p",
                 "Pink marks the clocks in which the execution unit waits. With no wait states, the clocks "
                 "of a load "
                 "match Intel's table. Which bus cycles fill them is our assumption, and so is what wait "
                 "states add.");
}

std::string profile_html(const Profile& profile, std::uint64_t run_clocks) {
  HtmlTable table{"function", "file", ">clocks", ">share", ">instructions", ">descriptor loads"};
  const std::vector<Profile::Entry> entries = profile.entries();
  for (const Profile::Entry& entry : entries) {
    table.row()
        .text(entry.function->name)
        .text(entry.function->file)
        .bar(entry.clocks, entries.front().clocks);
    table.figure(fmt::format("{:.1f}%", percent(entry.clocks, run_clocks)));
    table.number(entry.instructions).number(entry.descriptor_loads);
  }
  return element("p",
                 "Every clock is charged to the function that was executing. Inlined code counts for its "
                 "caller.") +
         table.html();
}

}  // namespace

std::string report_page(const RunSettings& settings, const RunResult& result, const Findings& findings) {
  const std::string title = "seg286: " + command_of(settings);
  const std::uint64_t clocks = result.counters.clocks();
  return kHead + element("title", title) + "</head><body>\n" + element("h1", title) +
         summary(settings, result) +
         section("segments", "Segments in physical memory", segments_html(findings.segments)) +
         section("memory-calls", "Memory calls", memory_calls_html(findings.calls)) +
         section("load", "A descriptor load", load_html(findings.first_segment.best_load())) +
         section("profile", "Profile", profile_html(findings.profile, clocks)) +
         section("calls", "All system calls", all_calls_html(findings.calls, clocks)) + "</body></html>\n";
}

}  // namespace seg286::inspect
