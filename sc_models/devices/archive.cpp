// SPDX-License-Identifier: MIT
#include "sc_models/devices/archive.hpp"

#include <algorithm>

namespace seg286 {

void Archive::field(const std::string& name, std::vector<std::uint8_t>& bytes) const {
  if (!is_restoring()) {
    (*target_)[prefix_ + name] = bytes;
    return;
  }
  if (!has(name)) throw StateError("it has no field '" + prefix_ + name + "'");
  bytes = source_->at(prefix_ + name);
}

void Archive::field(const std::string& name, std::deque<std::uint8_t>& bytes) const {
  std::vector<std::uint8_t> copy(bytes.begin(), bytes.end());
  field(name, copy);
  bytes.assign(copy.begin(), copy.end());
}

void Archive::block(const std::string& name, std::uint8_t* bytes, std::size_t size) const {
  std::vector<std::uint8_t> copy(bytes, bytes + size);
  field(name, copy);
  require(copy.size() == size, name);
  std::copy(copy.begin(), copy.end(), bytes);
}

void Archive::require(bool sound, const std::string& name) const {
  if (is_restoring() && !sound)
    throw StateError("its field '" + prefix_ + name + "' has an impossible value");
}

std::uint64_t Archive::number(const std::string& name, std::uint64_t value, std::uint64_t most) const {
  std::array<std::uint8_t, 8> bytes{};
  for (std::size_t i = 0; i < bytes.size(); ++i) bytes[i] = static_cast<std::uint8_t>(value >> (8 * i));
  field(name, bytes);
  value = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) value |= std::uint64_t{bytes[i]} << (8 * i);
  require(value <= most, name);
  return value;
}

}  // namespace seg286
