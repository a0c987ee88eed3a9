// SPDX-License-Identifier: MIT
// The surroundings in which a snippet runs: one segment for code, data and stack, and in protected mode the
// tables, gates and tasks that its symbols name. Every gate, vector and task leads to the snippet's end.
// docs/use/studies.md lists the symbols.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "sc_models/bench/bench.hpp"

namespace seg286::study {

enum class Alignment : std::uint8_t { kEven, kOddTable, kOddOperand };

struct Conditions {
  bool protected_mode = false;
  unsigned ring = 0;
  bool local = false;  // The symbols select from the LDT.
  Alignment alignment = Alignment::kEven;
  bool accessed = true;
  unsigned wait_states = 0;
};

class Stage {
 public:
  static constexpr std::uint32_t kBase = 0x10000;  // Of the segment.
  static constexpr std::uint16_t kOrigin = 0x100, kCodeEnd = 0xE000;

  // The EQU lines. Only the mode, the ring and the table matter to them.
  static std::string symbols(const Conditions& conditions);

  // Builds the tables and resets the core to begin at `entry`.
  Stage(Bench& bench, const Conditions& conditions, std::uint16_t entry, std::uint16_t done);
  // Gives the accessed bits the value that the conditions ask for, whatever has been loaded so far.
  void set_accessed_bits();
  // The addresses of the access bytes that have those bits.
  [[nodiscard]] std::vector<std::uint32_t> access_bytes() const;
  [[nodiscard]] std::uint8_t with_accessed_bit(std::uint8_t access) const;

 private:
  void put_words(std::uint32_t address, std::initializer_list<unsigned> words);
  void put_descriptor(std::uint32_t address, const SegmentState& segment);
  void build_tables(const CpuState& start, std::uint16_t done);
  void build_loadall_table(const CpuState& start, std::uint16_t done);

  Bench& bench_;
  Conditions conditions_;
};

}  // namespace seg286::study
