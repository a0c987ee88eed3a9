// SPDX-License-Identifier: MIT
// Trace records as columns of text. An empty field is a dash, so that a line splits at its spaces.
#include <fmt/format.h>

#include <algorithm>

#include "sc_models/cpu/names.hpp"
#include "tools/inspect/names.hpp"
#include "tools/inspect/text.hpp"
#include "tools/trace/records.hpp"

namespace seg286::inspect {
namespace {

constexpr auto kCallRow = "{:>10} {:>4} {:>8} {:>7}  {}\n";
constexpr auto kSegmentRow = "{:>10} {:>4} {:>4} {:9} {:5} {:4} {:8} {:9} {:10} {:6} {:5} {:6} {:>6}  {}\n";
constexpr auto kInstructionRow = "{:>10} {:>4} {:>4} {:9} {:>6}  {:14} {:28} {}\n";
constexpr auto kBusRow = "{:>10} {:8} {:7} {:>4} {:>5} {:>4} {}\n";

std::string hex(std::uint32_t value, unsigned digits) { return fmt::format("{:0{}x}", value, digits); }

std::string one_word(std::string text) {
  text.erase(std::remove(text.begin(), text.end(), ' '), text.end());
  return text.empty() ? "-" : text;
}

// The end of a note: " at list.c:12".
std::string at_line(const Place& place) { return place.line != nullptr ? " at " + place.source() : ""; }
std::string line_note(const Place& place) { return place.line != nullptr ? "  ;" + at_line(place) : ""; }

std::string address_of(const Origin& origin) { return far_address(origin.place.cs, origin.place.ip); }

}  // namespace

std::string column_titles(TraceKind kind) {
  constexpr auto kClock = "#    clock";
  switch (kind) {
    case TraceKind::kSyscalls:
      return fmt::format(kCallRow, kClock, "pid", "clocks", "cycles", "call");
    case TraceKind::kSegments:
      return fmt::format(kSegmentRow, kClock, "pid", "ring", "cs:ip", "event", "reg", "selector", "slot",
                         "descriptor", "base", "limit", "access", "clocks", "symbol");
    case TraceKind::kInstructions:
      return fmt::format(kInstructionRow, kClock, "pid", "ring", "cs:ip", "clocks", "bytes", "symbol",
                         "instruction");
    case TraceKind::kBus:
      break;
  }
  return fmt::format(kBusRow, kClock, "cycle", "address", "data", "waits", "ring", "flags");
}

std::string as_columns(const CallRecord& call) {
  std::string text = fmt::format(kCallRow, call.clock, call.process, call.cost.clocks(),
                                 call.cost.bus_cycles(), call.text() + line_note(call.origin));
  const auto add_note = [&](const std::string& note) { text += fmt::format("{:36}{}\n", "#", note); };
  for (const DescriptorChange& change : call.changes) {
    add_note(fmt::format("{:04x} {} {}: {} -> {}", change.selector, table_slot(change.selector),
                         change.kind(), describe(change.before), describe(change.after)));
  }
  if (!call.changes.empty()) add_note("clocks: " + call.where());
  return text;
}

std::string as_columns(const LoadRecord& load) {
  const bool from_table = load.descriptor.has_value();
  return fmt::format(kSegmentRow, load.clock, load.origin.process, load.origin.ring, address_of(load.origin),
                     from_table ? "load" : "set", segment_name(load.segment), hex(load.cache.selector, 4),
                     from_table ? table_slot(load.cache.selector) : "-",
                     from_table ? hex(*load.descriptor, 6) : "-", hex(load.cache.base, 6),
                     hex(load.cache.limit, 4), hex(load.cache.access, 2),
                     from_table ? std::to_string(load.clocks) : "-",
                     one_word(load.origin.place.symbol()) + line_note(load.origin.place));
}

std::string as_columns(const FaultRecord& fault) {
  const auto& access = fault.refused;
  std::string rest = fmt::format("{}  ; {} vector {}", one_word(fault.origin.place.symbol()),
                                 fault_mnemonic(fault.vector), fault.vector);
  if (fault.error_code) rest += " error " + hex(*fault.error_code, 4);
  if (access) rest += " offset " + hex(access->offset, 4);
  rest += at_line(fault.origin.place);
  const auto field = [&](std::uint32_t value, unsigned digits) { return access ? hex(value, digits) : "-"; };
  const SegmentState cache = access ? access->cache : SegmentState{};
  return fmt::format(kSegmentRow, fault.clock, fault.origin.process, fault.origin.ring,
                     address_of(fault.origin), "fault", access ? segment_name(access->segment) : "-",
                     field(cache.selector, 4), "-", "-", field(cache.base, 6), field(cache.limit, 4),
                     field(cache.access, 2), "-", rest);
}

std::string as_columns(const InstructionRecord& instruction) {
  std::string text = instruction.text;
  if (!instruction.target.empty()) text += " <" + instruction.target + ">";
  std::string notes = instruction.retired ? "" : " not completed";
  for (const auto& [name, value] : instruction.changed) notes += fmt::format(" {}={:04x}", name, value);
  notes += at_line(instruction.origin.place);
  if (!notes.empty()) text = fmt::format("{:32} ;{}", text, notes);
  const Origin& origin = instruction.origin;
  return fmt::format(kInstructionRow, instruction.clock, origin.process, origin.ring, address_of(origin),
                     instruction.clocks, fmt::format("{:02x}", fmt::join(instruction.bytes, "")),
                     one_word(origin.place.symbol()), text);
}

std::string as_columns(const BusCycle& cycle) {
  const std::string flags = std::string(cycle.lock ? "L" : "") + (cycle.system ? "S" : "");
  return fmt::format(kBusRow, cycle.clock, cycle_name(cycle), hex(cycle.address, 6),
                     cycle.status == BusStatus::kHalt ? "-" : hex(cycle.value(), 2 * cycle.size()),
                     cycle.wait_states, cycle.cpl, one_word(flags));
}

}  // namespace seg286::inspect
