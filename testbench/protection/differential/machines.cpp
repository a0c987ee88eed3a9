// SPDX-License-Identifier: MIT
// Every machine is given a limit in its own simulated time, so a busy host does not change a result.
#include "testbench/protection/differential/machines.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "sc_models/bench/bench.hpp"
#include "support/testing/files.hpp"
#include "support/testing/process.hpp"

namespace seg286::protection {
namespace {

constexpr std::size_t kClocksPerCase = 40000;  // A case needs about a quarter of this.

std::size_t clock_limit(const Rom& rom) { return kClocksPerCase * (rom.cases() + 1); }

std::string run_on_core(const Rom& rom) {
  Bench bench;
  bench.load_rom(rom.image());
  std::string output;
  for (std::size_t resets = 0; resets <= rom.cases(); ++resets) {
    bench.reset();
    const Bench::Stop stop = bench.run(clock_limit(rom));
    output += bench.console();
    if (stop != Bench::Stop::kShutdown) break;
  }
  return output;
}

// Debian puts MAME in a folder that is often not on PATH.
std::optional<std::string> find_mame() {
  constexpr const char* kDebian = "/usr/games/mame";
  if (auto path = test::find_tool("mame")) return path;
  return std::filesystem::exists(kDebian) ? std::optional<std::string>(kDebian) : std::nullopt;
}

// MAME's own way out often crashes once a tap is installed, so the script ends the process itself.
constexpr const char* kMameScript = R"(
local ports = manager.machine.devices[":maincpu"].spaces["io"]
local console = io.open("console", "wb")
local function finish() console:close() os.exit(0) end
print_tap = ports:install_write_tap(0xE8, 0xE9, "print", function(_, data) console:write(string.char(data >> 8 & 255)) end)
exit_tap = ports:install_write_tap(0xF4, 0xF5, "exit", finish)
emu.register_stop(finish)
)";

std::string run_on_mame(const Rom& rom) {
  const test::TempDir folder;
  std::array<std::string, 2> halves;
  for (std::size_t i = 0; i < rom.image().size(); ++i) halves[i % 2] += static_cast<char>(rom.image()[i]);
  folder.write("ibm5170/6181028.u27", halves[0]);
  folder.write("ibm5170/6181029.u47", halves[1]);
  // The board's other programmed parts must exist, but are not used.
  for (const auto& [name, size] : {std::pair{"1503033.bin", 2048},
                                   {"1501824_717750.mmipal14l4.u87.jed", 743},
                                   {"1503135_705075.mmipal14l4.u130.jed", 743},
                                   {"1501814.82s123an.u115", 32},
                                   {"55x8041.82s147an.u72", 512}}) {
    folder.write(std::string("ibm5170/") + name, std::string(size, '\0'));
  }
  folder.write("taps.lua", kMameScript);

  constexpr std::size_t kClocksPerSecond = 6000000;
  std::vector<std::string> command = {"env", "SDL_VIDEODRIVER=dummy", find_mame().value(), "ibm5170"};
  command.insert(command.end(), {"-noreadconfig", "-rompath", ".", "-video", "none", "-sound", "none"});
  command.insert(command.end(), {"-nothrottle", "-skip_gameinfo", "-autoboot_delay", "0"});
  command.insert(command.end(), {"-autoboot_script", "taps.lua", "-seconds_to_run"});
  command.push_back(std::to_string(1 + clock_limit(rom) / kClocksPerSecond));
  for (const char* slot : {"-isa1", "-isa2", "-isa3", "-isa4", "-kbd"})
    command.insert(command.end(), {slot, ""});
  const test::ProcessResult run = test::run_process(command, "", folder.path());
  return std::filesystem::exists(folder / "console") ? test::read_file(folder / "console")
                                                     : run.out + run.err;
}

constexpr const char* kBochsSettings = R"(
megs: 2
romimage: file=rom.bin
vgaromimage: file=$BXSHARE/VGABIOS-lgpl-latest
display_library: term
port_e9_hack: enabled=1
cpu: reset_on_triple_fault=1
log: /dev/null
panic: action=fatal
speaker: enabled=0
sound: driver=dummy
)";

std::string run_on_bochs(const Rom& rom) {
  const test::TempDir folder;
  folder.write("rom.bin", std::string(rom.image().begin(), rom.image().end()));
  folder.write("settings", kBochsSettings);
  // The debugger stops at the time limit and at each shutdown.
  constexpr std::size_t kShutdowns = 20;
  std::string commands;
  for (std::size_t i = 0; i <= kShutdowns; ++i)
    commands += fmt::format("sb {}\nc\n", clock_limit(rom) / kShutdowns);
  folder.write("commands", commands + "q\n");
  const test::ProcessResult run = test::run_process(
      {"env", "TERM=vt100", "bochs", "-q", "-f", "settings", "-rc", "commands"}, "", folder.path());
  return run.out + run.err;
}

}  // namespace

std::string run_rom(Runner runner, const Rom& rom) {
  if (runner == Runner::kCore) return run_on_core(rom);
  return runner == Runner::kMame ? run_on_mame(rom) : run_on_bochs(rom);
}

std::string name_of(Runner runner) {
  if (runner == Runner::kCore) return "core";
  return runner == Runner::kMame ? "mame" : "bochs";
}

bool is_installed(Runner runner) {
  if (runner == Runner::kCore) return true;
  return (runner == Runner::kMame ? find_mame() : test::find_tool("bochs")).has_value();
}

std::vector<Result> run_cases(Runner runner, const std::vector<const Arena*>& cases) {
  std::vector<Result> results;
  while (results.size() < cases.size()) {
    Rom rom = reporting_rom();
    for (std::size_t i = results.size(); i < cases.size() && rom.add(patches(*cases[i]));) ++i;
    std::vector<Result> reported = read_results(run_rom(runner, rom));
    // The first case without a report is lost; the next ROM starts after it.
    reported.resize(std::min(reported.size() + 1, rom.cases()));
    results.insert(results.end(), reported.begin(), reported.end());
  }
  return results;
}

}  // namespace seg286::protection
