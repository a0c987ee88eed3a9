// SPDX-License-Identifier: MIT
#include "toolchain/link/object.hpp"

#include <llvm/ADT/StringExtras.h>
#include <llvm/Object/Archive.h>
#include <llvm/Object/ELF.h>

#include <stdexcept>

namespace seg286::link {
namespace {

namespace elf = llvm::ELF;
using ElfFile = llvm::object::ELF32LEFile;

[[noreturn]] void report_damage(const std::string& name, const std::string& cause) {
  throw std::runtime_error(name + ": the file is damaged or cut short: " + cause);
}

template <class Value>
Value checked(llvm::Expected<Value> result, const std::string& name) {
  if (!result) report_damage(name, llvm::toString(result.takeError()));
  return std::move(*result);
}

void read_symbols(const ElfFile& file, const ElfFile::Elf_Shdr& table, Object& object) {
  const llvm::StringRef names = checked(file.getStringTableForSymtab(table), object.name);
  for (const ElfFile::Elf_Sym& entry : checked(file.symbols(&table), object.name)) {
    Symbol& symbol = object.symbols.emplace_back();
    if (entry.getType() != elf::STT_FILE) symbol.name = checked(entry.getName(names), object.name);
    symbol.value = entry.st_value;
    symbol.global = entry.isExternal();
    symbol.weak = entry.getBinding() == elf::STB_WEAK;
    if (entry.isCommon()) throw std::runtime_error(object.name + ": common symbols are not supported");
    if (!entry.isAbsolute() && entry.st_shndx >= object.sections.size())
      report_damage(object.name, "a symbol lies in no section");
    if (!entry.isUndefined()) symbol.section = entry.isAbsolute() ? Symbol::kAbsolute : int{entry.st_shndx};
  }
}

void read_relocations(const ElfFile& file, const ElfFile::Elf_Shdr& table, Object& object) {
  if (table.sh_info >= object.sections.size()) report_damage(object.name, "relocations belong to no section");
  Section& section = object.sections[table.sh_info];
  for (const ElfFile::Elf_Rel& entry : checked(file.rels(table), object.name)) {
    const unsigned type = entry.getType(false);
    if (type != elf::R_386_16 && type != elf::R_386_PC16 && type != elf::R_386_32) {
      throw std::runtime_error(object.name + ": an address in section " + section.name +
                               " does not have 16 bits");
    }
    const Relocation relocation{entry.r_offset, entry.getSymbol(false), type == elf::R_386_32 ? 4U : 2U,
                                type == elf::R_386_PC16};
    if (relocation.symbol >= object.symbols.size() ||
        size_t{relocation.offset} + relocation.size > section.bytes.size()) {
      report_damage(object.name, "a relocation lies outside its section");
    }
    section.relocations.push_back(relocation);
  }
}

}  // namespace

std::optional<std::string> selector_subject(const std::string& name) {
  llvm::StringRef subject = name;
  return subject.consume_front("__selector.") ? std::optional(subject.str()) : std::nullopt;
}

bool is_archive(const std::string& bytes) {
  return llvm::StringRef(bytes).starts_with(llvm::object::ArchiveMagic);
}

std::vector<NamedBytes> archive_members(const NamedBytes& archive) {
  const auto file = checked(llvm::object::Archive::create({archive.bytes, archive.name}), archive.name);
  std::vector<NamedBytes> members;
  llvm::Error error = llvm::Error::success();
  for (const auto& child : file->children(error)) {
    members.push_back({archive.name + "(" + checked(child.getName(), archive.name).str() + ")",
                       checked(child.getBuffer(), archive.name).str()});
  }
  if (error) report_damage(archive.name, llvm::toString(std::move(error)));
  return members;
}

Object parse_object(const NamedBytes& source) {
  if (!llvm::StringRef(source.bytes).starts_with(elf::ElfMagic))
    throw std::runtime_error(source.name + ": not a source file, object or library");
  const ElfFile file = checked(ElfFile::create(source.bytes), source.name);
  const auto& header = file.getHeader();
  if (header.getFileClass() != elf::ELFCLASS32 || header.e_machine != elf::EM_386 ||
      header.e_type != elf::ET_REL)
    throw std::runtime_error(source.name + ": not an object file for the 286");
  const auto headers = checked(file.sections(), source.name);
  Object object{source.name, {}, {}};
  for (const ElfFile::Elf_Shdr& entry : headers) {
    Section& section = object.sections.emplace_back();
    section.name = checked(file.getSectionName(entry), source.name);
    section.loaded = (entry.sh_flags & elf::SHF_ALLOC) != 0;
    section.size = entry.sh_size;
    section.alignment = std::max<uint32_t>(entry.sh_addralign, 1);
    if (entry.sh_type == elf::SHT_PROGBITS)
      section.bytes = llvm::toStringRef(checked(file.getSectionContents(entry), source.name));
  }
  for (const ElfFile::Elf_Shdr& entry : headers) {
    if (entry.sh_type == elf::SHT_SYMTAB && object.symbols.empty()) read_symbols(file, entry, object);
  }
  for (const ElfFile::Elf_Shdr& entry : headers) {
    if (entry.sh_type == elf::SHT_REL) read_relocations(file, entry, object);
  }
  return object;
}

}  // namespace seg286::link
