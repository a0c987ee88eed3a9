// SPDX-License-Identifier: MIT
// The entries of .debug_info, their abbreviations, and the entries for types.
#pragma once

#include <llvm/IR/DebugInfoMetadata.h>

#include <map>
#include <string>
#include <vector>

namespace seg286::dwarf {

class Entry {
 public:
  explicit Entry(unsigned tag) : shape_{tag} {}

  Entry& raw(unsigned attribute, unsigned form, const std::string& text);
  Entry& number(unsigned attribute, uint64_t value);
  Entry& flag(unsigned attribute, bool is_set);
  Entry& string(unsigned attribute, const std::string& value);  // left out if it is empty
  Entry& expression(unsigned attribute, const std::string& bytes);

  std::string children;

 private:
  friend class Abbreviations;

  std::vector<unsigned> shape_;  // the tag, then each attribute and its form
  std::string values_;
};

class Abbreviations {
 public:
  std::string text_of(const Entry& entry);
  std::string table() const;

 private:
  std::map<std::pair<std::vector<unsigned>, bool>, unsigned> codes_;  // by shape, and whether it has children
};

// With the namespaces and classes around it, because entries are not nested in theirs.
std::string qualified_name(const llvm::DIScope* scope, llvm::StringRef name);

// The types of the compilation unit that begins at a label.
class Types {
 public:
  Types(std::string unit, Abbreviations& abbreviations)
      : unit_(std::move(unit)), abbreviations_(abbreviations) {}

  // gdb has one pointer type for each type, so what a near pointer points at is described a second time.
  Entry& refer(Entry& entry, const llvm::DIType* type, bool is_near_target = false);
  std::string text();  // of all that were referred to

 private:
  using Key = std::pair<const llvm::DIType*, bool>;

  Entry describe(const llvm::DIType& type, bool is_near_target);
  std::string describe_part(const llvm::DINode* part);

  std::string unit_;
  Abbreviations& abbreviations_;
  std::map<Key, size_t> numbers_;
  std::vector<Key> order_;
};

}  // namespace seg286::dwarf
