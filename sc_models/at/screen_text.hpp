// SPDX-License-Identifier: MIT
// The screen as UTF-8.
#pragma once

#include <cstdint>
#include <string>

#include "sc_models/devices/display_adapter.hpp"

namespace seg286 {

// The picture that code page 437 has for that byte.
void append_glyph(std::string& text, std::uint8_t character);
// A line for each row, with no spaces at its end.
std::string text_of(const TextScreen& screen);
// Text with line ends is looked for in text_of(). Other text may run on from one row into the next.
bool shows(const TextScreen& screen, const std::string& text);

}  // namespace seg286
