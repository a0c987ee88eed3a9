// SPDX-License-Identifier: MIT
// Names the code that a machine runs, from the symbols and lines of the running process's x.out, of the ROM
// and of `--symbols`. A file is read when its code first runs. One with no symbols, or none that can be read,
// is no error.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <string>
#include <unordered_map>

#include "sc_models/board/machine.hpp"
#include "toolchain/xout/debug.hpp"
#include "toolchain/xout/symbols.hpp"

namespace seg286::inspect {

// Lives as long as its CodeMap, so its address identifies it.
struct Function {
  // Without parameters, in ASCII. Code with no symbol is "003f:01a2" from an entry on, or "(segment 003f)".
  std::string name;
  std::string file;  // "kernel", or the last part of the program's or the ROM's path.
  bool has_symbol = false;
  std::uint16_t start = 0;
};

// An instruction of one program. It is cheap to find and to keep, and its Place can be looked up later.
struct Site {
  std::uint16_t image = 0;
  std::uint16_t cs = 0;
  std::uint16_t ip = 0;
  std::uint16_t offset = 0;  // As the symbols count: for the ROM, from its start.

  [[nodiscard]] std::uint64_t key() const {
    return std::uint64_t{image} << 48U | std::uint64_t{cs} << 32U | std::uint64_t{ip} << 16U | offset;
  }
};

// Where an instruction lies.
struct Place {
  std::uint16_t cs = 0;
  std::uint16_t ip = 0;
  const Function* function = nullptr;
  std::uint16_t offset = 0;                // In the function.
  const xout::SourceLine* line = nullptr;  // Only in code that was compiled with -g.

  // "main+0x1c", or nothing for code with no symbol.
  [[nodiscard]] std::string symbol() const;
  // "list.c:12", or nothing.
  [[nodiscard]] std::string source() const;
};

// The file that holds the symbols of the run's ROM, if it has any.
std::string rom_symbol_file(const RunSettings& settings);
// What was run, with its arguments, as a shell would take it.
std::string command_of(const RunSettings& settings);
// A symbol's C++ name without its parameters and without our own namespace.
std::string short_name(const std::string& symbol);

class CodeMap {
 public:
  // For code of the present ring and process, or of the ROM.
  Site site(const Machine& machine, const SegmentState& cs, std::uint16_t ip);
  Place place(const Site& site);
  Place locate(const Machine& machine, const SegmentState& cs, std::uint16_t ip) {
    return place(site(machine, cs, ip));
  }
  // A call has led here. Where there are no symbols, later lookups take it for the start of a function.
  void note_entry(const Site& site);

  // The x_renv of the running process's file, if that is known.
  std::optional<std::uint16_t> environment(const Machine& machine);

 private:
  struct Image {
    std::string name;
    bool rom = false;
    std::optional<std::uint16_t> environment;
    std::optional<std::uint16_t> first_selector;  // Of its symbols; none if it has none.
    xout::SymbolTable symbols;
    xout::LineTable lines;
    std::unordered_map<const xout::Symbol*, Function> named;
    std::map<std::uint32_t, Function> entries;   // By selector and offset.
    std::map<std::uint16_t, Function> segments;  // For the rest, by selector.
  };
  enum class Zone : std::uint8_t { kRom, kRealMode, kSystem, kProgram };

  std::uint16_t open(const std::string& key, const std::string& name, const std::string& path);
  std::uint16_t choose(const Machine& machine, Zone zone);
  std::uint16_t program(const Machine& machine);
  std::optional<std::uint16_t> given(const Machine& machine, bool local);
  static Function& nameless(Image& image, const Site& site);

  std::deque<Image> images_;
  std::map<std::string, std::uint16_t> numbers_;  // In images_.
  // Of the latest lookup. A process changes its program only by way of another zone.
  std::optional<Zone> zone_;
  std::uint16_t process_ = 0;
  std::uint16_t latest_ = 0;
};

// Follows a run from one instruction to the next.
class Cursor {
 public:
  // Call in each clock that has a boundary event, after using what it says of the instruction that has ended.
  void advance(const Machine& machine) {
    clock_ = machine.clock();
    state_ = machine.core().state();
    place_ = code_.locate(machine, state_.segments[kCs], state_.ip);
  }

  // Of the present instruction: its first clock, the registers before it, and its place.
  [[nodiscard]] std::uint64_t clock() const { return clock_; }
  [[nodiscard]] const CpuState& state() const { return state_; }
  [[nodiscard]] const Place& place() const { return place_; }
  CodeMap& code() { return code_; }

 private:
  CodeMap code_;
  std::uint64_t clock_ = 0;
  CpuState state_;
  Place place_;
};

}  // namespace seg286::inspect
