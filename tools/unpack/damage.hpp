// SPDX-License-Identifier: MIT
// The error of an image that cannot be read.
#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <string>
#include <string_view>

namespace seg286::unpack {

class Damage : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// A name from an image, for a message. It may hold anything, so control characters are written out.
inline std::string shown(std::string_view name) {
  std::string text = "'";
  for (const unsigned char letter : name)
    text += letter >= ' ' && letter <= '~' ? std::string(1, letter) : fmt::format("\\x{:02x}", letter);
  return text + "'";
}

// A field that is filled up with NULs.
inline std::string_view text_in(std::string_view field) { return field.substr(0, field.find('\0')); }

}  // namespace seg286::unpack
