// SPDX-License-Identifier: MIT
#include "tools/debugger/monitor.hpp"

#include <fmt/core.h>

#include <sstream>

#include "sc_models/cpu/names.hpp"
#include "tools/debugger/packets.hpp"
#include "tools/inspect/descriptor.hpp"
#include "tools/inspect/text.hpp"
#include "tools/run/counter_report.hpp"

namespace seg286::gdb {
namespace {

constexpr auto kMonitorHelp =
    R"(monitor segments              the segment registers with their descriptor caches
monitor gdt, ldt, idt         the descriptors of a table
monitor counters              the performance counters
monitor clock                 the present clock
monitor translate SEL:OFFSET  the physical address of a far one, in hexadecimal
Addresses are far: 0x004f0010 is 004f:0010. 0xfe000000 + N is physical address N.
)";

std::string list_segments(const CpuState& state) {
  std::string text = fmt::format("{} mode, CPL {}, MSW {:04x}\n",
                                 inspect::protected_mode(state) ? "protected" : "real", state.cpl, state.msw);
  for (const Segment segment : {kCs, kSs, kDs, kEs, kLdtr, kTr}) {
    const SegmentState& cache = state.segments[segment];
    const inspect::Descriptor descriptor{cache.base, cache.limit, cache.access};
    text += fmt::format("{:4} {:04x}  {}\n", segment_name(segment), cache.selector,
                        descriptor.rights().present() ? inspect::describe(descriptor) : "no segment");
  }
  for (const Segment table : {kGdtr, kIdtr}) {
    text += fmt::format("{:9}  base {:06x} limit {:04x}\n", segment_name(table), state.segments[table].base,
                        state.segments[table].limit);
  }
  return text;
}

std::string list_vectors(const Machine& machine, const SegmentState& table) {
  std::string text;
  for (unsigned vector = 0; vector < 256 && 4 * vector + 3 <= table.limit; ++vector) {
    const std::uint16_t ip = machine.read_word(table.base + 4 * vector);
    const std::uint16_t cs = machine.read_word(table.base + 4 * vector + 2);
    if (cs != 0 || ip != 0) text += fmt::format("{:02x}  to {}\n", vector, inspect::far_address(cs, ip));
  }
  return text;
}

std::string list_descriptors(const Machine& machine, const CpuState& state, Segment table) {
  std::string text;
  const std::vector<inspect::Descriptor> descriptors = inspect::read_table(machine, state, table);
  for (std::size_t slot = 0; slot < descriptors.size(); ++slot) {
    const unsigned access = descriptors[slot].access;
    if (access == 0) continue;
    const std::size_t selector = slot << 3U | (table == kLdtr ? protection::kLocal : 0) | (access >> 5U & 3U);
    text += table == kIdtr ? fmt::format("{:02x}", slot) : fmt::format("{:04x}", selector);
    text += fmt::format("  {}{}\n", inspect::describe(descriptors[slot]),
                        (access & 0x11U) == 0x11U ? " accessed" : "");
  }
  return text;
}

std::string list_table(const Machine& machine, const CpuState& state, Segment table) {
  const std::string text = table == kIdtr && !inspect::protected_mode(state)
                               ? list_vectors(machine, state.segments[table])
                               : list_descriptors(machine, state, table);
  return text.empty() ? "The table is empty, or there is none.\n" : text;
}

std::string translate(const Machine& machine, const CpuState& state, std::string_view address) {
  const auto take = [&](char separator) {
    if (address.substr(0, 2) == "0x") address.remove_prefix(2);
    return take_number(address, separator);
  };
  const std::optional<std::uint32_t> selector = take(':'), offset = take('\0');
  if (!selector || !offset || *selector > 0xFFFF)
    return "Give a selector and an offset, such as 004f:0010.\n";
  const std::optional<std::uint32_t> physical = inspect::physical_address(machine, state, *selector, *offset);
  return physical ? fmt::format("physical address {:06x}\n", *physical) : "No segment holds that address.\n";
}

}  // namespace

std::string run_monitor_command(const Machine& machine, const CpuState& state, const std::string& command) {
  std::string name, argument;
  std::istringstream(command) >> name >> argument;
  if (name == "segments") return list_segments(state);
  if (name == "gdt") return list_table(machine, state, kGdtr);
  if (name == "ldt") return list_table(machine, state, kLdtr);
  if (name == "idt") return list_table(machine, state, kIdtr);
  if (name == "counters") return counters_as_list(machine.core().counters());
  if (name == "clock") return fmt::format("{}\n", machine.clock());
  if (name == "translate") return translate(machine, state, argument);
  if (name == "help" || name.empty()) return kMonitorHelp;
  return fmt::format("There is no command '{}'.\n{}", inspect::escaped(name), kMonitorHelp);
}

}  // namespace seg286::gdb
