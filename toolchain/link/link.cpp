// SPDX-License-Identifier: MIT
#include "toolchain/link/link.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "toolchain/xout/symbols.hpp"

namespace seg286::link {
namespace {

// In the order in which they are laid out.
enum class Part { kText, kInit, kFixed, kReset, kConstants, kData, kBss };

constexpr char kReturnOpcode = '\xC3';
constexpr char kNopOpcode = '\x90';
constexpr std::string_view kFixedPrefix = ".fixed.";

Part part_of(const Object& object, const Section& section) {
  static const std::map<std::string, Part> parts{
      {".text", Part::kText}, {".init", Part::kInit}, {".reset", Part::kReset}, {".rodata", Part::kConstants},
      {".data", Part::kData}, {".bss", Part::kBss},   {".fixed", Part::kFixed}};
  const auto found = parts.find(section.name.substr(0, section.name.find('.', 1)));
  if (found != parts.end() && section.loaded) return found->second;
  throw std::runtime_error(
      fmt::format("{}: the section name '{}' does not begin with .text, .rodata, .data or .bss", object.name,
                  section.name));
}

uint64_t round_up(uint64_t value, uint64_t alignment) {
  return (value + alignment - 1) / alignment * alignment;
}

class Linker {
 public:
  Linker(std::vector<Object> objects, const Settings& settings)
      : objects_(std::move(objects)), settings_(settings) {}

  Image run() {
    for (const char* name : {"__data_start", "__data_size", "__data_load", "__bss_start", "__bss_size",
                             "__bss_end", "__text_end", "__xout_renv", "__seg286_init"}) {
      own_[name] = 0;
    }
    collect_definitions();
    keep_roots();
    lay_out();
    for (const auto& [id, placed] : kept_) relocate(id, placed);
    if (settings_.rom) image_.text += image_.data.substr(settings_.data_origin);
    append_fixed_sections();
    if (const auto start = definitions_.find(kEntryName); start != definitions_.end())
      image_.entry = value_of(start->second);
    list_symbols();
    return image_;
  }

 private:
  using Id = std::pair<size_t, size_t>;  // an object, and a section or symbol of it
  struct Placed {
    Part part;
    uint64_t address = 0;
  };

  const Symbol& symbol(Id id) const { return objects_[id.first].symbols[id.second]; }
  const Section& section(Id id) const { return objects_[id.first].sections[id.second]; }

  void collect_definitions() {
    for (size_t object = 0; object < objects_.size(); ++object) {
      for (size_t number = 0; number < objects_[object].symbols.size(); ++number) {
        const Symbol& added = symbol({object, number});
        if (!added.global || added.section == Symbol::kUndefined) continue;
        const auto [known, is_new] = definitions_.emplace(added.name, Id{object, number});
        if (is_new || added.weak) continue;
        if (!symbol(known->second).weak) {
          throw std::runtime_error(fmt::format("'{}' is defined in both {} and {}",
                                               xout::demangle(added.name), objects_[known->second.first].name,
                                               objects_[object].name));
        }
        known->second = {object, number};
      }
    }
  }

  // The global symbol that a section was made for, if it holds one weak definition; otherwise `id` itself.
  // NASM refers to all that a file defines by its section.
  Id owner(Id id) const {
    const Symbol& named = symbol(id);
    if (named.global || named.section < 0 ||
        section({id.first, named.section}).name.find(".weak.") == std::string::npos)
      return id;
    const auto& all = objects_[id.first].symbols;
    const auto found = std::find_if(all.begin(), all.end(), [&](const Symbol& each) {
      return each.weak && each.section == named.section;
    });
    return found == all.end() || !named.name.empty() ? id : Id{id.first, found - all.begin()};
  }

  Id resolve(Id id) const {
    id = owner(id);
    const auto found = symbol(id).global ? definitions_.find(symbol(id).name) : definitions_.end();
    return found == definitions_.end() ? id : found->second;
  }

  void keep_roots() {
    if (const auto start = definitions_.find(kEntryName); start != definitions_.end()) {
      first_ = {start->second.first, symbol(start->second).section};
      keep_section_of(start->second);
    } else if (!settings_.rom) {
      throw UndefinedSymbol(kEntryName, "");
    }
    for (size_t object = 0; object < objects_.size(); ++object) {
      for (size_t number = 0; number < objects_[object].sections.size(); ++number) {
        const std::string& name = section({object, number}).name;
        const bool placed_in_rom = name == ".reset" || name.rfind(kFixedPrefix, 0) == 0;
        if (name == ".init" || (placed_in_rom && settings_.rom)) keep({object, number});
      }
    }
  }

  void keep_section_of(Id id) {
    const Symbol& wanted = symbol(id);
    if (wanted.section >= 0) keep({id.first, wanted.section});
    if (wanted.section == Symbol::kUndefined && !wanted.weak && !wanted.name.empty() &&
        own_.count(wanted.name) == 0) {
      throw UndefinedSymbol(wanted.name, objects_[id.first].name);
    }
  }

  void keep(Id id) {
    if (!kept_.emplace(id, Placed{part_of(objects_[id.first], section(id))}).second) return;
    for (const Relocation& relocation : section(id).relocations)
      keep_section_of(resolve({id.first, relocation.symbol}));
  }

  // Returns the end.
  uint64_t place(Part part, uint64_t at) {
    for (const bool is_first : {true, false}) {
      for (auto& [id, placed] : kept_) {
        if (placed.part != part || (id == first_) != is_first) continue;
        const uint32_t least = part >= Part::kConstants ? 2 : 1;
        placed.address = part == Part::kReset ? at : round_up(at, std::max(section(id).alignment, least));
        at = placed.address + section(id).size;
      }
    }
    return at;
  }

  // A section .fixed.E05B goes at offset E05Bh of a ROM.
  uint64_t fixed_offset(Id id) const {
    const std::string& name = section(id).name;
    if (!settings_.rom || name.size() != kFixedPrefix.size() + 4 ||
        name.find_first_not_of("0123456789ABCDEFabcdef", kFixedPrefix.size()) != std::string::npos) {
      throw std::runtime_error(fmt::format("{}: the section '{}' needs --rom, and a name such as .fixed.E05B",
                                           objects_[id.first].name, name));
    }
    return std::stoul(name.substr(kFixedPrefix.size()), nullptr, 16);
  }

  void append_fixed_sections() {
    for (const auto& [offset, bytes] : fixed_) {
      if (offset < image_.text.size() || offset + bytes.size() > kResetOffset)
        throw std::runtime_error(fmt::format("the section .fixed.{:04X} overlaps another", offset));
      image_.text.resize(offset, '\xFF');
      image_.text += bytes;
    }
  }

  void lay_out() {
    for (auto& [id, placed] : kept_) {
      if (placed.part == Part::kFixed) placed.address = fixed_offset(id);
    }
    const uint64_t init = place(Part::kText, 0);
    const uint64_t return_at = place(Part::kInit, init);
    const uint64_t text_end = round_up(return_at + 1, 2);
    const uint64_t reset_size = place(Part::kReset, kResetOffset) - kResetOffset;
    const uint64_t bss = round_up(place(Part::kData, place(Part::kConstants, settings_.data_origin)), 2);
    const uint64_t end = round_up(place(Part::kBss, bss), 2);
    const uint64_t data_size = bss - settings_.data_origin;
    check_size("the data", end, kSegmentSize - 2);
    check_size("the code", text_end, kSegmentSize);
    if (settings_.rom) {
      check_size("the ROM's code and initial data", text_end + data_size, kResetOffset);
      check_size("the section .reset", reset_size, kSegmentSize - kResetOffset);
      if (reset_size == 0)
        throw std::runtime_error("a ROM needs a section .reset, where the processor starts");
    }
    own_ = {{"__data_start", settings_.data_origin},
            {"__data_size", data_size},
            {"__data_load", text_end},
            {"__bss_start", bss},
            {"__bss_size", end - bss},
            {"__bss_end", end},
            {"__text_end", text_end},
            {"__xout_renv", settings_.environment},
            {"__seg286_init", init}};
    image_.text.assign(text_end, kNopOpcode);
    image_.text[return_at] = kReturnOpcode;
    image_.reset.resize(reset_size);
    image_.data.resize(bss);
    image_.data_end = end;
  }

  static void check_size(const char* what, uint64_t size, uint64_t limit) {
    if (size <= limit) return;
    throw std::runtime_error(
        fmt::format("no room for {}: {} bytes, where a 64 KiB segment leaves {}", what, size, limit));
  }

  uint32_t value_of(Id id) const {
    const Symbol& found = symbol(id);
    if (found.section == Symbol::kUndefined) return own_.count(found.name) == 0 ? 0 : own_.at(found.name);
    return found.value +
           (found.section == Symbol::kAbsolute ? 0 : kept_.at({id.first, found.section}).address);
  }

  void relocate(Id id, const Placed& placed) {
    if (placed.part == Part::kBss) return;
    std::string bytes = section(id).bytes;
    for (const Relocation& relocation : section(id).relocations) {
      uint32_t sum = value_of(resolve({id.first, relocation.symbol}));
      if (const Id named{id.first, relocation.symbol}; owner(named) != named)
        sum -= symbol(owner(named)).value;
      if (relocation.relative) sum -= placed.address + relocation.offset;
      for (unsigned i = 0; i < relocation.size; ++i, sum >>= 8) {
        char& byte = bytes[relocation.offset + i];
        sum += static_cast<uint8_t>(byte);
        byte = static_cast<char>(sum);
      }
    }
    if (placed.part == Part::kFixed) {
      fixed_.emplace(placed.address, bytes);
      return;
    }
    const bool is_reset = placed.part == Part::kReset;
    std::string& target = is_reset ? image_.reset : placed.part < Part::kReset ? image_.text : image_.data;
    target.replace(placed.address - (is_reset ? kResetOffset : 0), bytes.size(), bytes);
  }

  void add_symbol(Id id) {
    const Symbol& each = symbol(id);
    const auto placed = kept_.find({id.first, each.section});
    if (placed == kept_.end() || each.name.empty() || each.name[0] == '?' || resolve(id) != id) return;
    const bool is_text = placed->second.part <= Part::kReset;
    // NASM's local labels, "function.loop", would split a function in a profile.
    if (each.name.find('.') != std::string::npos && !each.global && !objects_[id.first].is_generated) return;
    const auto data_kind = placed->second.part == Part::kBss ? xout::Symbol::kBss : xout::Symbol::kData;
    image_.symbols.push_back({each.name, is_text ? xout::Symbol::kText : data_kind, each.global,
                              is_text ? xout::kTextSelector : xout::kDataSelector, value_of(id)});
  }

  void list_symbols() {
    for (size_t object = 0; object < objects_.size(); ++object) {
      for (size_t number = 0; number < objects_[object].symbols.size(); ++number)
        add_symbol({object, number});
    }
    for (const auto& [name, value] : own_) {
      const bool is_code = name == "__seg286_init";
      image_.symbols.push_back({name, is_code ? xout::Symbol::kText : xout::Symbol::kAbsolute, true,
                                is_code ? xout::kTextSelector : uint16_t{0}, static_cast<uint32_t>(value)});
    }
  }

  std::vector<Object> objects_;
  Settings settings_;
  std::map<std::string, Id> definitions_;
  std::map<std::string, uint64_t> own_;  // the symbols that the linker defines
  std::map<Id, Placed> kept_;
  std::multimap<uint64_t, std::string> fixed_;
  Id first_{0, 0};
  Image image_;
};

}  // namespace

UndefinedSymbol::UndefinedSymbol(std::string symbol, std::string object)
    : std::runtime_error("undefined reference to '" + xout::demangle(symbol) + "'"),
      symbol(std::move(symbol)),
      object(std::move(object)) {}

Image link(std::vector<Object> objects, const Settings& settings) {
  return Linker(std::move(objects), settings).run();
}

}  // namespace seg286::link
