// SPDX-License-Identifier: MIT
#include "tools/inspect/descriptor.hpp"

#include <fmt/core.h>

#include "tools/inspect/text.hpp"

namespace seg286::inspect {
namespace {

using protection::Rights;

Descriptor descriptor_from(const std::uint8_t* bytes) {
  std::array<std::uint16_t, 4> words{};
  for (std::uint16_t& word : words) {
    word = static_cast<std::uint16_t>(bytes[0] | bytes[1] << 8U);
    bytes += 2;
  }
  return Descriptor::from_words(words);
}

bool has_table(const CpuState& state, Segment table) {
  return table != kLdtr || (protected_mode(state) && Rights{state.segments[kLdtr].access}.present());
}

std::optional<SegmentState> find_segment(const Machine& machine, const CpuState& state,
                                         std::uint16_t selector) {
  for (const Segment loaded : {kCs, kSs, kDs, kEs}) {
    const SegmentState& cache = state.segments[loaded];
    if (cache.selector == selector && Rights{cache.access}.present()) return cache;
  }
  if (!protected_mode(state)) return SegmentState{selector, std::uint32_t{selector} << 4U};

  const std::optional<Descriptor> found = look_up(machine, state, selector);
  if (!found || !found->rights().present() || found->rights().gate()) return std::nullopt;
  return SegmentState{selector, found->base, found->limit, found->access};
}

}  // namespace

bool same_meaning(const Descriptor& one, const Descriptor& other) {
  const unsigned accessed = one.rights().segment() ? protection::kAccessed : 0;
  return one.limit == other.limit && one.base == other.base &&
         (one.access | accessed) == (other.access | accessed);
}

std::string type_name(std::uint8_t access) {
  constexpr std::array<const char*, 8> kSegments{"data-r", "data-rw", "data-r-down",    "data-rw-down",
                                                 "code-x", "code-xr", "code-x-conform", "code-xr-conform"};
  constexpr std::array<const char*, 8> kSystem{
      "invalid", "tss", "ldt", "tss-busy", "call-gate", "task-gate", "interrupt-gate", "trap-gate"};
  const unsigned type = access & 0x0FU;
  const char* name =
      Rights{access}.segment() ? kSegments[type / 2] : kSystem[type < kSystem.size() ? type : 0];
  return std::string(Rights{access}.present() ? "" : "absent-") + name;
}

std::string describe(const Descriptor& descriptor) {
  if (descriptor.access == 0) return "empty";
  const std::string rights =
      fmt::format("{} dpl {}", type_name(descriptor.access), descriptor.rights().dpl());
  if (descriptor.rights().gate()) {
    return fmt::format("to {} {}", far_address(descriptor.gate_selector(), descriptor.gate_offset()), rights);
  }
  return fmt::format("base {:06x} limit {:04x} {}", descriptor.base, descriptor.limit, rights);
}

std::string table_slot(std::uint16_t selector) {
  return fmt::format("{}[{}]", protection::is_local(selector) ? "LDT" : "GDT", selector >> 3U);
}

std::vector<Descriptor> read_table(const Machine& machine, std::uint32_t base, std::uint16_t limit) {
  std::vector<Descriptor> table((limit + 1U) / kDescriptorSize);
  std::vector<std::uint8_t> bytes(table.size() * kDescriptorSize);
  machine.read_memory(base, bytes.data(), bytes.size());
  for (std::size_t slot = 0; slot < table.size(); ++slot) {
    table[slot] = descriptor_from(&bytes[slot * kDescriptorSize]);
  }
  return table;
}

std::vector<Descriptor> read_table(const Machine& machine, const CpuState& state, Segment table) {
  if (!has_table(state, table)) return {};
  return read_table(machine, state.segments[table].base, state.segments[table].limit);
}

std::optional<Descriptor> look_up(const Machine& machine, const CpuState& state, std::uint16_t selector) {
  const Segment table = protection::is_local(selector) ? kLdtr : kGdtr;
  if (protection::is_null(selector) || !has_table(state, table) ||
      (selector | 7U) > state.segments[table].limit) {
    return std::nullopt;
  }
  return read_table(machine, state.segments[table].base + protection::table_offset(selector), 7)[0];
}

std::optional<std::uint32_t> physical_address(const Machine& machine, const CpuState& state,
                                              std::uint16_t selector, std::uint32_t offset) {
  const std::optional<SegmentState> segment = find_segment(machine, state, selector);
  if (!segment || offset > 0xFFFF) return std::nullopt;
  const bool expands_down = Rights{segment->access}.expand_down();
  if ((offset > segment->limit) != expands_down) return std::nullopt;
  return (segment->base + offset) % kAddressSpace;
}

}  // namespace seg286::inspect
