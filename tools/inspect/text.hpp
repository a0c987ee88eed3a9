// SPDX-License-Identifier: MIT
// Numbers and untrusted bytes as text for people.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace seg286::inspect {

// "1,234,567"
std::string grouped(std::uint64_t number);
// "003f:01a2"
std::string far_address(std::uint16_t selector, std::uint16_t offset);
// ASCII on one line, with C escapes for everything else.
std::string escaped(std::string_view bytes);
// Safe as the content or a quoted attribute of HTML and XML. What is not printable UTF-8 becomes U+FFFD.
std::string markup_text(std::string_view text);

}  // namespace seg286::inspect
