// SPDX-License-Identifier: MIT
// Descriptors as they lie in a machine's tables, read in no time, and in words.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "sc_models/board/machine.hpp"

namespace seg286::inspect {

inline constexpr std::uint16_t kLocalSelector = 4;  // The table bit.
inline constexpr unsigned kDescriptorSize = 8;

struct Descriptor {
  std::array<std::uint16_t, 4> words{};

  [[nodiscard]] std::uint16_t limit() const { return words[0]; }
  [[nodiscard]] std::uint32_t size() const { return words[0] + 1U; }
  [[nodiscard]] std::uint32_t base() const { return words[1] | (words[2] & 0xFFU) << 16U; }
  [[nodiscard]] std::uint8_t access() const { return static_cast<std::uint8_t>(words[2] >> 8U); }

  [[nodiscard]] bool present() const { return (access() & 0x80U) != 0; }
  [[nodiscard]] bool is_segment() const { return (access() & 0x10U) != 0; }
  [[nodiscard]] bool is_code() const { return (access() & 0x18U) == 0x18U; }
  [[nodiscard]] bool is_ldt() const { return (access() & 0x1FU) == 2; }
  [[nodiscard]] bool is_gate() const { return (access() & 0x1CU) == 4; }

  // Whether both say the same to the processor, the accessed bit aside.
  [[nodiscard]] bool same_as(const Descriptor& other) const;
};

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

// Where selector:offset lies. A segment register that holds the selector decides; otherwise the mode's rule.
// Nothing if there is no such segment or the offset is outside it.
std::optional<std::uint32_t> physical_address(const Machine& machine, const CpuState& state,
                                              std::uint16_t selector, std::uint32_t offset);

}  // namespace seg286::inspect
