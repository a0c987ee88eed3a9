// SPDX-License-Identifier: MIT
// From text to the keys of a United States keyboard.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace seg286::boot {

struct KeyMove {
  std::uint8_t code;  // In scan code set 2.
  bool down;
};
using KeyMoves = std::vector<KeyMove>;

// Text with C's escapes, and keys by name as in \{F1} or \{Ctrl+Alt+Del}. Throws cli::UsageError.
KeyMoves keys_of_text(std::string_view text);
// What a terminal sent, with its sequences for cursor and function keys. What has no key is dropped.
KeyMoves keys_of_terminal(std::string_view bytes);

}  // namespace seg286::boot
