// SPDX-License-Identifier: MIT
#include "sc_models/tests/roms.hpp"

#include <fcntl.h>
#include <fmt/core.h>

#include <stdexcept>
#include <utility>

namespace seg286::test {
namespace {

Rom assemble_rom(const std::string& path, const std::string& define) {
  const TempDir folder;
  const ProcessResult nasm = run_process({"nasm", "-D" + define, "-o", folder / "rom", path});
  if (nasm.status != 0) throw std::runtime_error(nasm.err);
  const std::string bytes = read_file(folder / "rom");
  return {bytes.begin(), bytes.end()};
}

}  // namespace

Rom rom_of(const std::string& code) {
  const TempDir folder;
  const std::string source = "cpu 286\n" + code + R"(
      times 0xFFF0 - ($ - $$) db 0xF4
      jmp 0xF000:0
      times 0x10000 - ($ - $$) db 0xF4)";
  return assemble_rom(folder.write("rom.asm", source), "PLAIN");
}

Rom rings_rom(const std::string& define) {
  return assemble_rom(source_path("sc_models/bench/roms/rings.asm"), define);
}

RunSettings settings_for(Rom rom) {
  static const int nowhere = open("/dev/null", O_RDWR | O_CLOEXEC);
  RunSettings settings;
  settings.rom = std::move(rom);
  settings.input_fd = settings.output_fd = nowhere;
  settings.max_clocks = 1000000;
  return settings;
}

ProcessResult RomCommand::run(const std::vector<std::string>& options, const std::string& input) const {
  std::vector<std::string> words{build_path("seg286"), "run", "--rom", "a.rom"};
  words.insert(words.end(), options.begin(), options.end());
  return run_process(words, input, path());
}

ProcessResult RomCommand::shell(const std::string& script) const {
  std::error_code made_before;
  std::filesystem::create_symlink(build_path("seg286"), path() / "seg286", made_before);
  return run_process({"bash", "-c", "RUN='./seg286 run --rom a.rom'\n" + script}, "", path());
}

std::string describe(const BusCycle& cycle) {
  return fmt::format("clock {} status {:x} at {:06x} size {} value {:04x} waits {} lock {} ring {} system {}",
                     cycle.clock, static_cast<int>(cycle.status), cycle.address, cycle.size(), cycle.value(),
                     cycle.wait_states, cycle.lock, cycle.cpl, cycle.system);
}

std::vector<std::string> CycleLog::lines() const {
  std::vector<std::string> lines;
  lines.reserve(cycles.size());
  for (const BusCycle& cycle : cycles) lines.push_back(describe(cycle));
  return lines;
}

}  // namespace seg286::test
