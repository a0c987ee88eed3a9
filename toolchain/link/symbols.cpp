// SPDX-License-Identifier: MIT
#include "toolchain/link/symbols.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "toolchain/link/link.hpp"
#include "toolchain/xout/symbols.hpp"

namespace seg286::link {

UndefinedSymbol::UndefinedSymbol(std::string symbol, std::string object)
    : std::runtime_error("undefined reference to '" + xout::demangle(symbol) + "'"),
      symbol(std::move(symbol)),
      object(std::move(object)) {}

Objects::Objects(std::vector<Object> objects) : objects_(std::move(objects)) {
  for (size_t object = 0; object < objects_.size(); ++object) {
    for (size_t number = 0; number < objects_[object].symbols.size(); ++number) {
      const Symbol& added = symbol({object, number});
      if (added.section == Symbol::kUndefined) continue;
      if (!added.global) {
        locals_[{object, added.name}] = {object, number};
        continue;
      }
      const auto [known, is_new] = definitions_.emplace(added.name, Id{object, number});
      if (is_new || added.weak) continue;
      if (!symbol(known->second).weak) {
        throw std::runtime_error(fmt::format("'{}' is defined in both {} and {}", xout::demangle(added.name),
                                             objects_[known->second.first].name, objects_[object].name));
      }
      known->second = {object, number};
    }
  }
}

std::optional<Id> Objects::definition_of(const std::string& name) const {
  const auto found = definitions_.find(name);
  return found == definitions_.end() ? std::nullopt : std::optional(found->second);
}

// The global symbol that a section was made for, if it holds one weak definition; otherwise `id` itself.
// NASM refers to all that a file defines by its section.
Id Objects::owner(Id id) const {
  const Symbol& named = symbol(id);
  if (named.global || named.section < 0 || !named.name.empty() ||
      section({id.first, named.section}).name.find(".weak.") == std::string::npos)
    return id;
  const auto& symbols = objects_[id.first].symbols;
  const auto found = std::find_if(symbols.begin(), symbols.end(), [&](const Symbol& each) {
    return each.weak && each.section == named.section;
  });
  return found == symbols.end() ? id : Id{id.first, found - symbols.begin()};
}

Objects::Target Objects::resolve(Id id) const {
  if (const auto subject = selector_subject(symbol(id).name)) {
    const auto local = locals_.find({id.first, *subject});
    return {local != locals_.end() ? local->second : definition_of(*subject).value_or(id), *subject, true, 0};
  }
  const Id named = owner(id);
  const Symbol& wanted = symbol(named);
  return {wanted.global ? definition_of(wanted.name).value_or(named) : named, wanted.name, false,
          named == id ? 0 : wanted.value};
}

std::set<Id> Objects::reachable(std::vector<Id> roots, const std::set<std::string>& provided) const {
  std::set<Id> found;
  while (!roots.empty()) {
    const Id id = roots.back();
    roots.pop_back();
    if (!found.insert(id).second) continue;
    for (const Relocation& relocation : section(id).relocations) {
      const Target target = resolve({id.first, relocation.symbol});
      const Symbol& wanted = symbol(target.symbol);
      if (wanted.section >= 0) roots.emplace_back(target.symbol.first, wanted.section);
      if (wanted.section == Symbol::kUndefined && !wanted.weak && !target.name.empty() &&
          provided.count(target.name) == 0) {
        throw UndefinedSymbol(target.name, objects_[id.first].name);
      }
    }
  }
  return found;
}

}  // namespace seg286::link
