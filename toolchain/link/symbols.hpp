// SPDX-License-Identifier: MIT
// Finds the definition that each symbol of the objects refers to, and the sections that the program needs.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "toolchain/link/object.hpp"

namespace seg286::link {

using Id = std::pair<size_t, size_t>;  // an object, and a section or symbol of it

class Objects {
 public:
  // Throws std::runtime_error for a symbol that is defined twice.
  explicit Objects(std::vector<Object> objects);

  const std::vector<Object>& all() const { return objects_; }
  const Symbol& symbol(Id id) const { return objects_[id.first].symbols[id.second]; }
  const Section& section(Id id) const { return objects_[id.first].sections[id.second]; }
  std::optional<Id> definition_of(const std::string& name) const;

  struct Target {
    Id symbol;            // undefined if no object defines it
    std::string name;     // of that symbol, or of the one whose selector is wanted
    bool wants_selector;  // and not the offset
    uint32_t bias;        // to take from the offset
  };
  Target resolve(Id id) const;

  // The sections that can be reached from `roots`. Throws UndefinedSymbol for a name that is neither defined
  // nor in `provided`.
  std::set<Id> reachable(std::vector<Id> roots, const std::set<std::string>& provided) const;

 private:
  Id owner(Id id) const;

  std::vector<Object> objects_;
  std::map<std::string, Id> definitions_;
  std::map<std::pair<size_t, std::string>, Id> locals_;  // by object and name
};

}  // namespace seg286::link
