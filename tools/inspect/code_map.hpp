// SPDX-License-Identifier: MIT
// Names the code that a machine runs, from the symbols of the running process's x.out and of the ROM.
// A file is read when its code first runs. One with no symbols, or none that can be read, is no error.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <unordered_map>

#include "sc_models/board/machine.hpp"
#include "toolchain/xout/symbols.hpp"

namespace seg286::inspect {

// Lives as long as its CodeMap, so its address identifies it.
struct Function {
  std::string name;  // Without parameters, in ASCII. "(segment 003f)" for code with no symbol.
  std::string file;  // "kernel", or the last part of the program's or the ROM's path.
  bool has_symbol = false;
  std::uint16_t start = 0;
};

// Where an instruction lies.
struct Place {
  std::uint16_t cs = 0;
  std::uint16_t ip = 0;
  const Function* function = nullptr;
  std::uint16_t offset = 0;  // In the function.

  // "main+0x1c", or nothing for code with no symbol.
  [[nodiscard]] std::string symbol() const;
};

// The file that holds the symbols of the run's ROM, if it has any.
std::string rom_symbol_file(const RunSettings& settings);
// A symbol's C++ name without its parameters and without our own namespace.
std::string short_name(const std::string& symbol);

class CodeMap {
 public:
  // For code of the running process or of the ROM.
  Place locate(const Machine& machine, const SegmentState& cs, std::uint16_t ip);
  // The x_renv of the running process's file, or 0.
  std::uint16_t environment(const Machine& machine);

 private:
  struct Image {
    std::string name;
    std::uint16_t environment = 0;
    xout::SymbolTable symbols;
    std::unordered_map<const xout::Symbol*, Function> named;
    std::map<std::uint16_t, Function> unnamed;  // By selector.
  };

  Image& image(const std::string& path, const std::string& name);
  Image& program(const Machine& machine);
  Image& rom(const Machine& machine);

  std::map<std::string, Image> images_;  // By path.
  // Of the latest lookup. A process changes its program only by way of the ROM.
  Image* latest_ = nullptr;
  bool latest_in_rom_ = false;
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
