// SPDX-License-Identifier: MIT
#include "toolchain/dwarf/lines.hpp"

#include "toolchain/dwarf/text.hpp"

namespace seg286::dwarf {

const llvm::DILocation* LineProgram::shown(const llvm::DILocation* location,
                                           const std::vector<std::string>& system_folders) {
  const llvm::DILocation* best = nullptr;
  for (; location != nullptr; location = location->getInlinedAt()) {
    if (!is_full(location->getScope()->getSubprogram()->getUnit())) continue;
    best = location;
    const std::string path = path_of(location->getFile());
    if (llvm::none_of(system_folders,
                      [&](const std::string& folder) { return path.rfind(folder + "/", 0) == 0; }))
      break;
  }
  return best;
}

unsigned LineProgram::file_number(const llvm::DIFile* file) {
  const std::string path = path_of(file);
  const auto found = llvm::find(files_, path);
  const unsigned number = found - files_.begin() + 1;
  if (found == files_.end()) files_.push_back(path);
  return number;
}

void LineProgram::add(const FunctionRecord& record) {
  using namespace llvm::dwarf;  // NOLINT(google-build-using-namespace)
  std::string at = compiler::assembly_name(*record.function);
  unsigned file = 1;
  int64_t line = 1;
  const auto advance = [&](const std::string& label) {
    program_ += db({DW_LNS_fixed_advance_pc}) + dw(label + "-" + at);
    at = label;
  };
  const auto row = [&](unsigned new_file, int64_t new_line) {
    if (std::exchange(file, new_file) != new_file) program_ += db(char{DW_LNS_set_file} + unsigned_leb(file));
    program_ += db(char{DW_LNS_advance_line} + signed_leb(new_line - std::exchange(line, new_line)) +
                   char{DW_LNS_copy});
  };
  program_ += db({0, 5, DW_LNE_set_address}) + far_address(at, *record.function);
  const llvm::DISubprogram* source = record.function->getSubprogram();
  bool in_prologue = source != nullptr && is_full(source->getUnit());
  row(in_prologue ? file_number(source->getFile()) : file, in_prologue ? source->getScopeLine() : 0);
  for (const auto& [label, location] : record.lines) {
    const llvm::DILocation* place = shown(location, system_folders_);
    const unsigned new_file = place == nullptr ? file : file_number(place->getFile());
    const unsigned new_line = place == nullptr ? 0 : place->getLine();
    if (!in_prologue && new_file == file && new_line == line) continue;
    advance(label);
    if (std::exchange(in_prologue, false)) program_ += db({DW_LNS_set_prologue_end});
    row(new_file, new_line);
  }
  advance(record.end);
  program_ += db({0, 1, DW_LNE_end_sequence});
}

std::string LineProgram::text(const std::string& label) const {
  // Instructions of any length, every row a statement, no special opcodes in use, the standard opcodes'
  // counts of operands, and no folders.
  std::string header = db({1, 1, 1, 0, 1, 13, 0, 1, 1, 1, 1, 0, 0, 0, 1, 0, 0, 1, 0});
  for (const std::string& path : files_) header += db(path + std::string(4, '\0'));
  return measured(label, dw("4") + measured(label + ".header", header + db({0})) + program_);
}

}  // namespace seg286::dwarf
