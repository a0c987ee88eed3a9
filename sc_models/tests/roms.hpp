// SPDX-License-Identifier: MIT
// ROMs for the board's tests, assembled with NASM, and ways to run them.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "sc_models/board/board.hpp"
#include "support/testing/files.hpp"
#include "support/testing/process.hpp"

namespace seg286::test {

using Rom = std::vector<std::uint8_t>;

// Real-mode code at F000:0000, followed by HLT.
Rom rom_of(const std::string& code);
// roms/rings.asm, which exits with kRingsStatus.
Rom rings_rom(const std::string& define = "PLAIN");
inline constexpr int kRingsStatus = 42;

// A board whose output goes nowhere.
RunSettings settings_for(Rom rom);

// `seg286 run`, in a folder of its own that holds the ROM as a.rom.
class RomCommand : public TempDir {
 public:
  explicit RomCommand(const Rom& rom) { write("a.rom", std::string(rom.begin(), rom.end())); }

  [[nodiscard]] ProcessResult run(const std::vector<std::string>& options,
                                  const std::string& input = "") const;
  // A bash script, in which $RUN is that command.
  [[nodiscard]] ProcessResult shell(const std::string& script) const;
  [[nodiscard]] std::string read(const std::string& name) const { return read_file(*this / name); }
};

// One line for each bus cycle, with everything about it.
std::string describe(const BusCycle& cycle);
class CycleLog : public Probe {
 public:
  [[nodiscard]] Interest interest() const override { return {0, true}; }
  void on_bus_cycle(Machine& /*machine*/, const BusCycle& cycle) override { cycles.push_back(cycle); }
  [[nodiscard]] std::vector<std::string> lines() const;

  std::vector<BusCycle> cycles;
};

}  // namespace seg286::test
