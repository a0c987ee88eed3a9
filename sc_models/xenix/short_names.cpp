// SPDX-License-Identifier: MIT
#include "sc_models/xenix/short_names.hpp"

#include <fmt/core.h>

#include <cstdint>

namespace seg286::host {
namespace {

constexpr std::size_t kMarkBytes = 5;  // The tilde and the digits.
constexpr std::size_t kLongestEnding = 4;
constexpr unsigned kMarks = 0x10000;

// Once all marks are taken, the start gives way to more digits.
std::string shortened(const std::string& name, unsigned attempt) {
  const std::size_t dot = name.rfind('.');
  const std::string ending =
      dot != std::string::npos && name.size() - dot <= kLongestEnding ? name.substr(dot) : "";
  if (attempt >= kMarks) return fmt::format("~{:x}{}", attempt, ending);
  std::size_t start = kNameBytes - kMarkBytes - ending.size();
  const auto continues_character = [](char byte) { return (byte & 0xC0) == 0x80; };
  while (start > 0 && continues_character(name[start])) --start;
  return fmt::format("{}~{:04x}{}", name.substr(0, start), (hash_of_name(name) + attempt) % kMarks, ending);
}

}  // namespace

std::map<std::string, std::string> by_short_names(const std::set<std::string>& names) {
  std::map<std::string, std::string> shown;
  for (const std::string& name : names) {
    if (name.size() <= kNameBytes) shown.emplace(name, name);
  }
  for (const std::string& name : names) {
    if (name.size() <= kNameBytes) continue;
    for (unsigned attempt = 0; !shown.emplace(shortened(name, attempt), name).second;) ++attempt;
  }
  return shown;
}

bool may_be_short_name(const std::string& name) {
  return name.size() <= kNameBytes && name.find('~') != std::string::npos;
}

// FNV-1a, folded so that the low bits depend on all the others.
unsigned hash_of_name(const std::string& name) {
  std::uint32_t hash = 2166136261U;
  for (const char byte : name) hash = (hash ^ static_cast<std::uint8_t>(byte)) * 16777619U;
  return hash ^ hash >> 16U;
}

}  // namespace seg286::host
