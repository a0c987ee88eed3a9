// SPDX-License-Identifier: MIT
#include "tools/debugger/symbol_file.hpp"

#include <elf.h>
#include <fmt/core.h>

#include <filesystem>
#include <map>
#include <set>
#include <vector>

#include "tools/debugger/frame_window.hpp"
#include "tools/inspect/code_map.hpp"

namespace seg286::gdb {
namespace {

// Where a ROM's code and data are: in real mode, and as the kernel's selectors.
constexpr std::uint16_t kRealRomCode = 0xF000, kKernelCode = 0x08, kKernelData = 0x10;

xout::File file_or_nothing(const std::string& path) {
  std::error_code error;
  if (!std::filesystem::is_regular_file(path, error)) return {};
  try {
    return xout::read(path);
  } catch (const xout::Error& /*error*/) {
    return {};
  }
}

xout::DebugSections sections_or_nothing(const xout::File& file) {
  try {
    return xout::debug_sections(file);
  } catch (const xout::Error& /*error*/) {
    return {};
  }
}

template <class T>
std::string bytes_of(const T* objects, std::size_t count) {
  return {reinterpret_cast<const char*>(objects), count * sizeof(T)};
}

// Each segment is a section with no contents, so GDB reads all memory from the target.
class ElfBuilder {
 public:
  void add(const std::string& name, std::uint16_t selector, std::uint16_t offset, bool is_code) {
    const auto [section, is_new] = sections_by_selector_.try_emplace(selector, sections_.size());
    const Elf32_Addr base = Elf32_Addr{selector} << 16U;
    if (is_new) {
      sections_.push_back({add_string(fmt::format(".{}.{:04x}", is_code ? "text" : "data", selector)),
                           SHT_NOBITS, Elf32_Word{SHF_ALLOC} | (is_code ? SHF_EXECINSTR : SHF_WRITE), base, 0,
                           0x10000, 0, 0, 1, 0});
    }
    const auto info = static_cast<unsigned char>(ELF32_ST_INFO(STB_GLOBAL, is_code ? STT_FUNC : STT_OBJECT));
    symbols_.push_back(
        {add_string(name), base + offset, 0, info, 0, static_cast<Elf32_Section>(section->second)});
  }

  void add_section(const std::string& name, const std::string& bytes) {
    const auto offset = static_cast<Elf32_Word>(sizeof(Elf32_Ehdr) + contents_.size());
    sections_.push_back(
        {add_string(name), SHT_PROGBITS, 0, 0, offset, static_cast<Elf32_Word>(bytes.size()), 0, 0, 1, 0});
    contents_ += bytes;
    contents_.resize((contents_.size() + 3) & ~3U);
  }

  std::string finish() {
    const Elf32_Word symbols_name = add_string(".symtab"), strings_name = add_string(".strtab");
    const std::string table = bytes_of(symbols_.data(), symbols_.size());
    strings_.resize((strings_.size() + 3) & ~3U);
    const auto table_size = static_cast<Elf32_Word>(table.size());
    const auto strings_size = static_cast<Elf32_Word>(strings_.size());
    const auto strings_index = static_cast<Elf32_Word>(sections_.size() + 1);
    const auto start = static_cast<Elf32_Word>(sizeof(Elf32_Ehdr) + contents_.size());
    sections_.push_back(
        {symbols_name, SHT_SYMTAB, 0, 0, start, table_size, strings_index, 1, 4, sizeof(Elf32_Sym)});
    sections_.push_back({strings_name, SHT_STRTAB, 0, 0, start + table_size, strings_size, 0, 0, 1, 0});

    // GDB unwinds no further than the entry, and takes 0 for the start of any function without a symbol.
    constexpr Elf32_Addr kNoEntry = 0xFFFFFFFF;
    // A file for the i386 would make GDB disassemble 32-bit code.
    Elf32_Ehdr header{{ELFMAG0, ELFMAG1, ELFMAG2, ELFMAG3, ELFCLASS32, ELFDATA2LSB, EV_CURRENT},
                      ET_EXEC,
                      EM_NONE,
                      EV_CURRENT,
                      kNoEntry,
                      0,
                      start + table_size + strings_size,
                      0,
                      sizeof(Elf32_Ehdr),
                      0,
                      0,
                      sizeof(Elf32_Shdr),
                      static_cast<Elf32_Half>(sections_.size()),
                      static_cast<Elf32_Half>(strings_index)};
    return bytes_of(&header, 1) + contents_ + table + strings_ + bytes_of(sections_.data(), sections_.size());
  }

 private:
  Elf32_Word add_string(const std::string& text) {
    const auto offset = static_cast<Elf32_Word>(strings_.size());
    strings_ += text + '\0';
    return offset;
  }

  std::string contents_;
  std::string strings_ = std::string(1, '\0');
  std::vector<Elf32_Shdr> sections_ = std::vector<Elf32_Shdr>(1);
  std::vector<Elf32_Sym> symbols_ = std::vector<Elf32_Sym>(1);
  std::map<std::uint16_t, std::size_t> sections_by_selector_;
};

bool has_address(const xout::Symbol& symbol) {
  return symbol.kind >= xout::Symbol::kText && symbol.kind <= xout::Symbol::kBss && symbol.value <= 0xFFFF;
}

}  // namespace

SymbolFile make_symbol_file(const RunSettings& settings) {
  ElfBuilder elf;
  std::set<std::string> taken;
  xout::DebugSections dwarf;
  const bool kernel = !settings.kernel.program.empty();
  std::vector<std::string> paths = settings.symbol_files;
  paths.insert(paths.begin(), settings.kernel.program);
  for (const std::string& path : paths) {
    const xout::File file = file_or_nothing(path);
    if (dwarf.empty()) dwarf = sections_or_nothing(file);
    for (const xout::Symbol& symbol : file.symbols) {
      // A selector that no program can have would collide with our kernel's.
      if (!has_address(symbol) || (kernel && (symbol.selector & 7U) != 7)) continue;
      elf.add(symbol.name, symbol.selector, symbol.value, symbol.kind == xout::Symbol::kText);
      taken.insert(symbol.name);
    }
  }
  for (const xout::Symbol& symbol : file_or_nothing(inspect::rom_symbol_file(settings)).symbols) {
    const bool is_code = symbol.kind == xout::Symbol::kText;
    if (!has_address(symbol) || (!kernel && !is_code)) continue;
    const std::uint16_t code = kernel ? kKernelCode : kRealRomCode;
    elf.add((taken.count(symbol.name) != 0 ? "kernel_" : "") + symbol.name, is_code ? code : kKernelData,
            symbol.value, is_code);
  }
  const bool has_types = dwarf.count(".debug_info") != 0;
  dwarf[".debug_frame"] = with_window_rules(dwarf[".debug_frame"]);
  for (const auto& [name, bytes] : dwarf) elf.add_section(name, bytes);
  return {elf.finish(), has_types};
}

}  // namespace seg286::gdb
