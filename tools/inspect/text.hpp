// SPDX-License-Identifier: MIT
// Numbers and untrusted bytes as text for people.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace seg286::inspect {

// "1,234,567"
std::string grouped(std::uint64_t number);
// "003f:01a2"
std::string far_address(std::uint16_t selector, std::uint16_t offset);
// ASCII on one line, with C escapes for everything else.
std::string escaped(std::string_view bytes);
// UTF-8 on one line: control characters and bytes that are not UTF-8 get C's octal escapes.
std::string printable(std::string_view bytes);
// One line of RFC 4180, in UTF-8. Text that a spreadsheet would take for a formula gets an apostrophe before
// it.
std::string csv_line(const std::vector<std::string>& fields);
// Safe as the content or a quoted attribute of HTML and XML. What is not printable UTF-8 becomes U+FFFD.
std::string markup_text(std::string_view text);

}  // namespace seg286::inspect
