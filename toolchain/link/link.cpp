// SPDX-License-Identifier: MIT
#include "toolchain/link/link.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "toolchain/link/layout.hpp"
#include "toolchain/xout/symbols.hpp"

namespace seg286::link {
namespace {

constexpr uint8_t kNearReturn = 0xC3;
constexpr uint8_t kFarReturn = 0xCB;
constexpr uint8_t kNop = 0x90;
constexpr const char* kInitName = "__seg286_init";

// The symbols that the linker defines, unless an object does.
std::map<std::string, Address> own_symbols(const Layout* layout, const Settings& settings) {
  const Address text_end = layout != nullptr ? layout->text_end : Address{};
  const uint32_t near = layout != nullptr ? layout->near_segment : 0;
  const uint32_t bss = layout != nullptr ? layout->bss_start : 0;
  const uint32_t end = layout != nullptr ? layout->bss_end : 0;
  return {{"__data_start", {near, settings.data_origin}},
          {"__data_size", {near, bss - settings.data_origin}},
          {"__data_load", text_end},
          {"__bss_start", {near, bss}},
          {"__bss_size", {near, end - bss}},
          {"__bss_end", {near, end}},
          {"__text_end", text_end},
          {"__xout_renv", {near, settings.environment}},
          {kInitName, layout != nullptr ? layout->init : Address{}},
          {"etext", text_end},
          {"_etext", text_end},
          {"edata", {near, bss}},
          {"_edata", {near, bss}},
          {"end", {near, end}},
          {"_end", {near, end}}};
}

std::optional<Id> entry_section(const Objects& objects) {
  const auto start = objects.definition_of(kEntryName);
  if (!start || objects.symbol(*start).section < 0) return std::nullopt;
  return Id{start->first, objects.symbol(*start).section};
}

std::set<Id> needed_sections(const Objects& objects, const Settings& settings) {
  std::vector<Id> roots;
  if (const auto entry = entry_section(objects)) roots.push_back(*entry);
  if (roots.empty() && !settings.rom) throw UndefinedSymbol(kEntryName, "");
  for (size_t object = 0; object < objects.all().size(); ++object) {
    for (size_t number = 0; number < objects.all()[object].sections.size(); ++number) {
      const std::string& name = objects.section({object, number}).name;
      const bool placed_in_rom = name == ".reset" || name.rfind(kFixedPrefix, 0) == 0;
      if (name == ".init" || (placed_in_rom && settings.rom)) roots.emplace_back(object, number);
    }
  }
  std::set<std::string> provided;
  for (const auto& [name, address] : own_symbols(nullptr, settings)) provided.insert(name);
  return objects.reachable(roots, provided);
}

class Linker {
 public:
  Linker(std::vector<Object> objects, const Settings& settings)
      : objects_(std::move(objects)),
        settings_(settings),
        layout_(objects_, needed_sections(objects_, settings), entry_section(objects_), settings),
        own_(own_symbols(&layout_, settings)) {}

  Image run() {
    fill_segments();
    if (const auto start = objects_.definition_of(kEntryName))
      image_.entry = address_of(*start, kEntryName)->offset;
    list_symbols();
    join_debug_sections();
    return image_;
  }

 private:
  // Nothing for a weak symbol that is missing, and for one in a section that was left out.
  std::optional<Address> address_of(Id id, const std::string& name) const {
    const Symbol& found = objects_.symbol(id);
    if (found.section == Symbol::kAbsolute) return Address{layout_.near_segment, found.value};
    if (found.section == Symbol::kUndefined)
      return own_.count(name) == 0 ? std::nullopt : std::optional(own_.at(name));
    const Id section{id.first, found.section};
    if (debug_offsets_.count(section) != 0) return Address{0, debug_offsets_.at(section) + found.value};
    const auto placed = layout_.sections.find(section);
    if (placed == layout_.sections.end()) return std::nullopt;
    return Address{placed->second.address.segment, placed->second.address.offset + found.value};
  }

  // `place` is null for debugging information.
  uint32_t value_for(Id id, const Relocation& relocation, const Address* place) const {
    const Objects::Target target = objects_.resolve({id.first, relocation.symbol});
    const auto address = address_of(target.symbol, target.name);
    if (target.wants_selector && settings_.rom && place != nullptr) {
      throw std::runtime_error("a ROM's selectors are known only when it runs, so no far address of '" +
                               xout::demangle(target.name) + "' can be a constant");
    }
    if (target.wants_selector) return address ? address->selector() : 0;
    const uint32_t offset = address.value_or(Address{}).offset - target.bias;
    if (!relocation.relative || place == nullptr) return offset;
    if (settings_.far_code && address && address->segment != place->segment) {
      throw std::runtime_error(
          fmt::format("{}: a near call or jump to '{}' leaves its segment; use call_function",
                      objects_.all()[id.first].name, xout::demangle(target.name)));
    }
    return offset - place->offset - relocation.offset;
  }

  std::string relocated(Id id, const Address* place) const {
    std::string bytes = objects_.section(id).bytes;
    for (const Relocation& relocation : objects_.section(id).relocations) {
      uint32_t sum = value_for(id, relocation, place);
      for (unsigned i = 0; i < relocation.size; ++i, sum >>= 8) {
        char& byte = bytes[relocation.offset + i];
        sum += static_cast<uint8_t>(byte);
        byte = static_cast<char>(sum);
      }
    }
    return bytes;
  }

  void put(Address address, uint8_t byte) {
    auto& bytes = image_.segments.at(address.segment + address.offset / kSegmentSize).bytes;
    const size_t at = address.offset % kSegmentSize;
    if (at >= bytes.size()) bytes.resize(at + 1);
    bytes[at] = byte;
  }

  void fill_segments() {
    image_.segments = layout_.segments;
    image_.data_end = layout_.bss_end;
    for (uint32_t text = 0; text < layout_.near_segment; ++text)
      image_.segments[text].bytes.assign(image_.segments[text].size, kNop);
    auto& data = image_.segments[layout_.near_segment].bytes;
    data.resize(layout_.bss_start);
    std::multimap<uint32_t, std::string> fixed;
    put(layout_.init_return, settings_.far_code ? kFarReturn : kNearReturn);
    for (const auto& [id, placed] : layout_.sections) {
      if (placed.part == Part::kBss || placed.part == Part::kFarBss) continue;
      const std::string bytes = relocated(id, &placed.address);
      if (placed.part == Part::kReset) {
        image_.reset += bytes;
      } else if (placed.part == Part::kFixed) {
        fixed.emplace(placed.address.offset, bytes);
      } else {
        for (uint32_t i = 0; i < bytes.size(); ++i)
          put({placed.address.segment, placed.address.offset + i}, bytes[i]);
      }
    }
    if (!settings_.rom) return;
    xout::Segment& rom = image_.segments[0];
    rom.bytes.insert(rom.bytes.end(), data.begin() + settings_.data_origin, data.end());
    for (const auto& [offset, bytes] : fixed) {
      if (offset < rom.bytes.size() || offset + bytes.size() > kResetOffset)
        throw std::runtime_error(fmt::format("the section .fixed.{:04X} overlaps another", offset));
      rom.bytes.resize(offset, 0xFF);
      rom.bytes.insert(rom.bytes.end(), bytes.begin(), bytes.end());
    }
    rom.size = rom.bytes.size();
  }

  void add_symbol(Id id) {
    const Symbol& each = objects_.symbol(id);
    const auto placed = layout_.sections.find({id.first, each.section});
    if (placed == layout_.sections.end() || each.name.empty() || each.name[0] == '?' ||
        objects_.resolve(id).symbol != id) {
      return;
    }
    // NASM's local labels, "function.loop", would split a function in a profile.
    const bool is_generated = objects_.all()[id.first].is_generated;
    if (each.name.find('.') != std::string::npos && !each.global && !is_generated) return;
    const Part part = placed->second.part;
    const auto data_kind =
        part == Part::kBss || part == Part::kFarBss ? xout::Symbol::kBss : xout::Symbol::kData;
    const Address address = *address_of(id, each.name);
    image_.symbols.push_back({each.name, is_code(part) ? xout::Symbol::kText : data_kind, each.global,
                              Address{address.segment}.selector(), address.offset});
  }

  void list_symbols() {
    for (size_t object = 0; object < objects_.all().size(); ++object) {
      for (size_t number = 0; number < objects_.all()[object].symbols.size(); ++number)
        add_symbol({object, number});
    }
    for (const auto& [name, address] : own_) {
      if (name == kInitName) {
        image_.symbols.push_back({name, xout::Symbol::kText, true, address.selector(), address.offset});
      } else if (name.rfind("__", 0) == 0) {
        image_.symbols.push_back({name, xout::Symbol::kAbsolute, true, 0, address.offset});
      }
    }
  }

  void join_debug_sections() {
    std::map<std::string, uint32_t> sizes;
    for (size_t object = 0; object < objects_.all().size(); ++object) {
      for (size_t number = 0; number < objects_.all()[object].sections.size(); ++number) {
        const Section& section = objects_.section({object, number});
        if (section.name.rfind(".debug_", 0) != 0) continue;
        debug_offsets_[{object, number}] = sizes[section.name];
        sizes[section.name] += section.bytes.size();
      }
    }
    for (const auto& [id, offset] : debug_offsets_)
      image_.debug[objects_.section(id).name] += relocated(id, nullptr);
  }

  Objects objects_;
  Settings settings_;
  Layout layout_;
  std::map<std::string, Address> own_;
  std::map<Id, uint32_t> debug_offsets_;
  Image image_;
};

}  // namespace

Image link(std::vector<Object> objects, const Settings& settings) {
  return Linker(std::move(objects), settings).run();
}

}  // namespace seg286::link
