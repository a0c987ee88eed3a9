// SPDX-License-Identifier: MIT
#include "tools/inspect/text.hpp"

#include <fmt/core.h>

#include <array>

namespace seg286::inspect {
namespace {

// The length of the UTF-8 character that begins `text`; 0 if there is none, or XML does not allow it.
std::size_t character_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return lead >= ' ' || lead == '\n' || lead == '\t' ? 1 : 0;
  if (lead < 0xC0 || lead > 0xF7) return 0;
  const std::size_t length = 2 + (lead >= 0xE0 ? 1 : 0) + (lead >= 0xF0 ? 1 : 0);
  if (text.size() < length) return 0;
  std::uint32_t code = lead & (0x7FU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if ((byte & 0xC0) != 0x80) return 0;
    code = code << 6U | (byte & 0x3F);
  }
  constexpr std::array<std::uint32_t, 5> kLeast{0, 0, 0x80, 0x800, 0x10000};
  const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
  return code < kLeast[length] || code > 0x10FFFF || surrogate || (code | 1U) == 0xFFFF ? 0 : length;
}

std::string csv_field(const std::string& bytes) {
  std::string field = printable(bytes);
  const bool negative_number =
      field.size() > 1 && field[0] == '-' && field.find_first_not_of("0123456789.", 1) == std::string::npos;
  if (field.find_first_of("=+-@") == 0 && !negative_number) field.insert(0, "'");
  if (field.find_first_of(",\"") == std::string::npos) return field;
  std::string quoted = "\"";
  for (const char letter : field) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + '"';
}

}  // namespace

std::string grouped(std::uint64_t number) {
  if (number < 1000) return std::to_string(number);
  return fmt::format("{},{:03}", grouped(number / 1000), number % 1000);
}

std::string far_address(std::uint16_t selector, std::uint16_t offset) {
  return fmt::format("{:04x}:{:04x}", selector, offset);
}

std::string escaped(std::string_view bytes) {
  constexpr std::string_view kSpecial = "\n\t\r\"\\", kLetters = "ntr\"\\";
  std::string text;
  for (const char byte : bytes) {
    if (const std::size_t special = kSpecial.find(byte); special != std::string_view::npos) {
      text += {'\\', kLetters[special]};
    } else if (byte >= ' ' && byte <= '~') {
      text += byte;
    } else {
      text += fmt::format("\\{:03o}", static_cast<unsigned char>(byte));
    }
  }
  return text;
}

std::string printable(std::string_view bytes) {
  std::string text;
  while (!bytes.empty()) {
    const bool control = bytes[0] == '\n' || bytes[0] == '\t' || bytes[0] == '\x7F';
    const std::size_t length = control ? 0 : character_length(bytes);
    text += length == 0 ? fmt::format("\\{:03o}", static_cast<unsigned char>(bytes[0]))
                        : std::string(bytes.substr(0, length));
    bytes.remove_prefix(length == 0 ? 1 : length);
  }
  return text;
}

std::string csv_line(const std::vector<std::string>& fields) {
  std::string line;
  for (const std::string& field : fields) line += (&field == fields.data() ? "" : ",") + csv_field(field);
  return line + "\n";
}

std::string markup_text(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::size_t length = character_length(text);
    if (length == 0) {
      result += "&#xFFFD;";
    } else if (std::string_view("<>&\"'").find(text[0]) != std::string_view::npos) {
      result += fmt::format("&#{};", static_cast<int>(text[0]));
    } else {
      result += text.substr(0, length);
    }
    text.remove_prefix(length == 0 ? 1 : length);
  }
  return result;
}

}  // namespace seg286::inspect
