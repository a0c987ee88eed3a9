// SPDX-License-Identifier: MIT
#include "tools/report/page.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "sc_models/cpu/names.hpp"
#include "tools/inspect/names.hpp"
#include "tools/inspect/text.hpp"
#include "tools/report/code_sections.hpp"
#include "tools/report/html.hpp"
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
td, pre { white-space: pre-wrap; overflow-wrap: break-word }
.number { text-align: right; white-space: nowrap }
#crash h2 { color: #b3261e; border-color: #b3261e }
#crash pre { background: #fdf0ef; padding: .7em .9em; border-radius: 6px }
h3 { font-size: 1em; overflow-wrap: anywhere }
#source td { padding: 0 .6em; border: 0; tab-size: 4 }
#source td:last-child { width: 100% }
.marked { background: #fbd9d6 }
svg text { pointer-events: none }
</style>
)";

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
    if (change.after.rights().present()) {
      text += fmt::format(": {} bytes at {:06x}", grouped(size_of(change.after)), change.after.base);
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
  const std::string where = symbol + (load->place.line != nullptr ? ", " + load->place.source() : "");
  return fmt::format(
             "<p><code>{}</code> at {}{} loaded {} from {} in ring {}. It began at clock {}. {}</p>\n",
             markup_text(load->instruction), far_address(load->place.cs, load->place.ip),
             where.empty() ? "" : " (" + markup_text(where) + ")", segment_name(load->segment),
             table_slot(load->after.selector), load->ring, grouped(load->first_clock), load->account()) +
         scrolling(draw_timing_diagram(*load)) + table.html() +
         element("p",
                 std::string("Pink marks the clocks in which the execution unit waits. ") + kLoadEvidence);
}

}  // namespace

std::string report_page(const RunSettings& settings, const RunResult& result, Findings& findings) {
  const std::string title = "seg286: " + command_of(settings);
  const std::uint64_t clocks = result.counters.clocks();
  const std::vector<Crash> crashes = findings.crashes.crashes(result);
  const std::vector<Profile::Spot> spots = findings.profile.spots();
  return kHead + element("title", title) + "</head><body>\n" + element("h1", title) +
         summary(settings, result) +
         (crashes.empty()
              ? ""
              : section("crash", crashes.size() == 1 ? "The crash" : "The crashes", crashes_html(crashes))) +
         section("segments", "Segments in physical memory", segments_html(findings.segments)) +
         section("memory-calls", "Memory calls", memory_calls_html(findings.calls)) +
         section("load", "A descriptor load", load_html(findings.first_segment.best_load())) +
         section("profile", "Profile", profile_html(findings.profile, spots)) +
         section("source", "Source", source_html(spots, crashes, settings.kernel.program)) +
         section("calls", "All system calls", all_calls_html(findings.calls, clocks)) + "</body></html>\n";
}

}  // namespace seg286::inspect
