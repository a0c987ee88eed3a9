// SPDX-License-Identifier: MIT
#include "tools/inspect/code_map.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "sc_models/cpu/memory_image.hpp"
#include "support/data_dir.hpp"
#include "tools/inspect/text.hpp"

namespace seg286::inspect {

namespace {

constexpr std::uint16_t kResetVector = 0xFFF0;

}  // namespace

std::string Place::symbol() const {
  if (function == nullptr || !function->has_symbol) return "";
  return offset == 0 ? function->name : fmt::format("{}+{:#x}", function->name, offset);
}

std::string rom_symbol_file(const RunSettings& settings) {
  if (!settings.kernel.program.empty()) return data_dir() / "kernel.rom.sym";
  return settings.rom_path + ".sym";
}

std::string short_name(const std::string& symbol) {
  std::string name = xout::demangle(symbol);
  for (const std::string_view noise : {"(anonymous namespace)::", "seg286::"}) {
    for (std::size_t at = 0; (at = name.find(noise, at)) != std::string::npos;) name.erase(at, noise.size());
  }
  int depth = 0;
  for (std::size_t at = name.rfind(')'); at != std::string::npos && at > 0; --at) {
    depth += static_cast<int>(name[at] == ')') - static_cast<int>(name[at] == '(');
    if (depth == 0) return escaped(name.substr(0, at));
  }
  return escaped(name);
}

CodeMap::Image& CodeMap::image(const std::string& path, const std::string& name) {
  const auto [entry, is_new] = images_.try_emplace(path);
  Image& image = entry->second;
  if (!is_new) return image;
  image.name = name;
  std::error_code error;
  if (!std::filesystem::is_regular_file(path, error)) return image;
  try {
    const xout::File file = xout::read(path);
    image.environment = file.environment;
    image.symbols = xout::SymbolTable(file);
  } catch (const xout::Error& /*error*/) {
    image.symbols = {};
  }
  return image;
}

CodeMap::Image& CodeMap::program(const Machine& machine) {
  const std::string path = machine.program(machine.process());
  return image(path, path.empty() ? "RAM" : std::filesystem::path(path).filename());
}

CodeMap::Image& CodeMap::rom(const Machine& machine) {
  const RunSettings& settings = machine.settings();
  return image(rom_symbol_file(settings), settings.kernel.program.empty()
                                              ? std::filesystem::path(settings.rom_path).filename()
                                              : "kernel");
}

std::uint16_t CodeMap::environment(const Machine& machine) { return program(machine).environment; }

Place CodeMap::locate(const Machine& machine, const SegmentState& cs, std::uint16_t ip) {
  const std::uint32_t address = (cs.base + ip) % kAddressSpace;
  const std::uint32_t window = address & ~0xFFFFU;
  const bool in_rom = window == kLowRomBase || window == kHighRomBase;
  if (latest_ == nullptr || in_rom != latest_in_rom_) latest_ = in_rom ? &rom(machine) : &program(machine);
  latest_in_rom_ = in_rom;

  const auto offset = static_cast<std::uint16_t>(in_rom ? address : ip);
  const xout::Symbol* symbol =
      latest_->symbols.containing(in_rom ? xout::kTextSelector : cs.selector, offset);
  // The symbol of the last function does not reach over the gap before the reset vector.
  if (in_rom && offset >= kResetVector && symbol != nullptr && symbol->value < kResetVector) symbol = nullptr;
  Function& function = symbol != nullptr ? latest_->named[symbol] : latest_->unnamed[cs.selector];
  if (function.name.empty()) {
    function.name =
        symbol != nullptr ? short_name(symbol->name) : fmt::format("(segment {:04x})", cs.selector);
    function.file = latest_->name;
    function.has_symbol = symbol != nullptr;
    function.start = symbol != nullptr ? symbol->value : 0;
  }
  return {cs.selector, ip, &function, static_cast<std::uint16_t>(offset - function.start)};
}

}  // namespace seg286::inspect
