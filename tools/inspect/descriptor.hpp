// SPDX-License-Identifier: MIT
// Descriptors as they lie in a machine's tables, read in no time, and in words.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "sc_models/board/machine.hpp"
#include "sc_models/cpu/descriptor.hpp"

namespace seg286::inspect {

using protection::Descriptor;
using protection::kDescriptorSize;

inline std::uint32_t size_of(const Descriptor& descriptor) { return descriptor.limit + 1U; }
// Whether both say the same to the processor, the accessed bit aside.
bool same_meaning(const Descriptor& one, const Descriptor& other);

inline bool protected_mode(const CpuState& state) { return (state.msw & 1U) != 0; }

// One word: "data-rw", "code-xr", "call-gate". With `absent` before it if the present bit is clear.
std::string type_name(std::uint8_t access);
// "base 012a00 limit 9c3f data-rw dpl 3", a gate's target in place of base and limit, or "empty".
std::string describe(const Descriptor& descriptor);
// "LDT[9]"
std::string table_slot(std::uint16_t selector);

// Every whole descriptor of the table at `base`.
std::vector<Descriptor> read_table(const Machine& machine, std::uint32_t base, std::uint16_t limit);
// The same for the table in GDTR, LDTR or IDTR. None for a null LDTR.
std::vector<Descriptor> read_table(const Machine& machine, const CpuState& state, Segment table);

// The selector's descriptor in the present tables. Nothing if it is null or lies outside them.
std::optional<Descriptor> look_up(const Machine& machine, const CpuState& state, std::uint16_t selector);

// Where selector:offset lies. A segment register that holds the selector decides; otherwise the mode's rule.
// Nothing if there is no such segment or the offset is outside it.
std::optional<std::uint32_t> physical_address(const Machine& machine, const CpuState& state,
                                              std::uint16_t selector, std::uint32_t offset);

}  // namespace seg286::inspect
