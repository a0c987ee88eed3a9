// SPDX-License-Identifier: MIT
#include "toolchain/xout/debug.hpp"

#include <elfutils/libdw.h>

#include <memory>
#include <vector>

namespace seg286::xout {
namespace {

using ElfHandle = std::unique_ptr<Elf, int (*)(Elf*)>;

void require_whole(bool condition) {
  if (!condition) throw Error("the debugging information is damaged");
}

// libelf works in place, so the bytes must outlive the result.
ElfHandle open_elf(std::string& bytes) {
  elf_version(EV_CURRENT);
  ElfHandle elf(elf_memory(bytes.data(), bytes.size()), elf_end);
  require_whole(elf != nullptr && elf32_getehdr(elf.get()) != nullptr);
  return elf;
}

}  // namespace

DebugSections debug_sections(const File& file) {
  DebugSections sections;
  if (file.debug.empty()) return sections;
  std::string bytes = file.debug;
  const ElfHandle elf = open_elf(bytes);
  size_t names = 0;
  require_whole(elf_getshdrstrndx(elf.get(), &names) == 0);
  for (Elf_Scn* section = nullptr; (section = elf_nextscn(elf.get(), section)) != nullptr;) {
    const Elf32_Shdr* header = elf32_getshdr(section);
    require_whole(header != nullptr);
    if (header->sh_type != SHT_PROGBITS) continue;
    const char* name = elf_strptr(elf.get(), names, header->sh_name);
    require_whole(name != nullptr && uint64_t{header->sh_offset} + header->sh_size <= file.debug.size());
    sections[name] = file.debug.substr(header->sh_offset, header->sh_size);
  }
  require_whole(!sections.empty());
  return sections;
}

std::string pack_debug_sections(const DebugSections& sections) {
  std::string names(1, '\0');
  std::string contents;
  std::vector<Elf32_Shdr> headers(1);
  const auto add = [&](const std::string& name, Elf32_Word type, const std::string& bytes) {
    Elf32_Shdr& header = headers.emplace_back();
    header.sh_name = names.size();
    names += name + '\0';
    header.sh_type = type;
    header.sh_offset = sizeof(Elf32_Ehdr) + contents.size();
    header.sh_size = bytes.size();
    header.sh_addralign = 1;
    contents += bytes;
  };
  for (const auto& [name, bytes] : sections) add(name, SHT_PROGBITS, bytes);
  add(".shstrtab", SHT_STRTAB, names);
  contents.resize((contents.size() + 3) / 4 * 4);

  Elf32_Ehdr header{};
  const std::string identity{ELFMAG0, ELFMAG1, ELFMAG2, ELFMAG3, ELFCLASS32, ELFDATA2LSB, EV_CURRENT};
  identity.copy(reinterpret_cast<char*>(header.e_ident), identity.size());
  header.e_type = ET_EXEC;
  header.e_machine = EM_386;
  header.e_version = EV_CURRENT;
  header.e_shoff = sizeof header + contents.size();
  header.e_ehsize = sizeof header;
  header.e_shentsize = sizeof(Elf32_Shdr);
  header.e_shnum = headers.size();
  header.e_shstrndx = headers.size() - 1;
  return std::string(reinterpret_cast<const char*>(&header), sizeof header) + contents +
         std::string(reinterpret_cast<const char*>(headers.data()), headers.size() * sizeof(Elf32_Shdr));
}

LineTable::LineTable(const File& file) {
  if (file.debug.empty()) return;
  std::string bytes = file.debug;
  const ElfHandle elf = open_elf(bytes);
  const std::unique_ptr<Dwarf, int (*)(Dwarf*)> dwarf(dwarf_begin_elf(elf.get(), DWARF_C_READ, nullptr),
                                                      dwarf_end);
  require_whole(dwarf != nullptr);
  Dwarf_CU* unit = nullptr;
  for (Dwarf_Off offset = 0;;) {
    Dwarf_Lines* lines = nullptr;
    size_t count = 0;
    const int status =
        dwarf_next_lines(dwarf.get(), offset, &offset, &unit, nullptr, nullptr, &lines, &count);
    if (status == 1) return;
    require_whole(status == 0);
    for (size_t i = 0; i < count; ++i) {
      Dwarf_Line* row = dwarf_onesrcline(lines, i);
      Dwarf_Addr address = 0;
      int number = 0;
      bool ends = false;
      const char* name = dwarf_linesrc(row, nullptr, nullptr);
      require_whole(name != nullptr && dwarf_lineaddr(row, &address) == 0 &&
                    dwarf_lineno(row, &number) == 0 && dwarf_lineendsequence(row, &ends) == 0);
      if (ends) {
        rows_.try_emplace(address);  // unless another function begins there
      } else {
        rows_[address] = {name, static_cast<unsigned>(number)};
      }
    }
  }
}

const SourceLine* LineTable::at(uint16_t selector, uint32_t offset) const {
  const auto above = rows_.upper_bound((uint64_t{selector} << 16) + offset);
  if (above == rows_.begin()) return nullptr;
  const auto& [address, row] = *std::prev(above);
  return row.line == 0 || address >> 16 != selector ? nullptr : &row;
}

}  // namespace seg286::xout
