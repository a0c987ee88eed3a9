// SPDX-License-Identifier: MIT
#include "sc_models/xenix/xenix_board.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <utility>

#include "sc_models/xenix/host_device.hpp"
#include "toolchain/xout/debug.hpp"
#include "toolchain/xout/symbols.hpp"

namespace seg286 {

XenixBoard::XenixBoard(RunSettings settings)
    : BareBoard(std::move(settings)), host_device_(make_host_device(*this, wiring())) {
  attach(*host_device_);
}

std::string XenixBoard::program(std::uint16_t process) const {
  const auto found = programs_.find(process);
  return found == programs_.end() ? std::string() : found->second;
}

std::string XenixBoard::place_of(std::uint16_t selector, std::uint16_t ip, unsigned cpl) const {
  if (cpl != 3) return "";
  std::string place;
  try {
    const xout::File file = xout::read(program(process_));
    const xout::SymbolTable symbols(file);
    const xout::Symbol* symbol = symbols.containing(selector, ip);
    if (symbol != nullptr)
      place = fmt::format(" in {}+{:#x}", xout::demangle(symbol->name), ip - symbol->value);
    const xout::LineTable lines(file);
    const xout::SourceLine* line = lines.at(selector, ip);
    if (line == nullptr) return place;
    return fmt::format("{} at {}:{}", place, std::filesystem::path(line->file).filename().string(),
                       line->line);
  } catch (const xout::Error&) {
    return place;
  }
}

}  // namespace seg286
