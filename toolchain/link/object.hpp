// SPDX-License-Identifier: MIT
// The inputs of the linker: NASM's ELF32 objects with 16-bit code, and `ar` archives.
// Damaged files give a std::runtime_error that names them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace seg286::link {

struct Relocation {
  uint32_t offset = 0;
  uint32_t symbol = 0;
  unsigned size = 2;  // bytes
  bool relative = false;
};

struct Section {
  std::string name;
  bool loaded = false;
  uint32_t size = 0;
  uint32_t alignment = 1;
  std::string bytes;  // empty if it only reserves space
  std::vector<Relocation> relocations;
};

struct Symbol {
  static constexpr int kUndefined = -1;
  static constexpr int kAbsolute = -2;

  std::string name;
  int section = kUndefined;
  uint32_t value = 0;
  bool global = false;
  bool weak = false;  // yields to another definition
};

struct Object {
  std::string name;
  std::vector<Section> sections;
  std::vector<Symbol> symbols;
  bool is_generated = false;  // from C or C++
};

struct NamedBytes {
  std::string name;
  std::string bytes;
};

// NASM's ELF cannot say `seg NAME`, so the symbol __selector.NAME stands for it. Gives NAME for such a
// symbol.
std::optional<std::string> selector_subject(const std::string& name);

bool is_archive(const std::string& bytes);
std::vector<NamedBytes> archive_members(const NamedBytes& archive);
Object parse_object(const NamedBytes& source);

}  // namespace seg286::link
