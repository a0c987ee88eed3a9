// SPDX-License-Identifier: MIT
#include "support/cli/printed_number.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cstdio>
#include <string_view>

#include "support/cli/options.hpp"

namespace seg286::cli {
namespace {

std::optional<std::uint64_t> read_in_base(std::string_view text, int base) {
  std::uint64_t value = 0;
  const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), value, base);
  if (error != std::errc() || stop != text.data() + text.size()) return std::nullopt;
  return value;
}

// 1e6 is more likely a million than 0x1e6.
bool looks_like_a_power(std::string_view text) {
  const std::size_t e = text.find_first_of("eE");
  return e != std::string_view::npos && text[0] != '0' && read_in_base(text.substr(0, e), 10) &&
         read_in_base(text.substr(e + 1), 10);
}

}  // namespace

PrintedNumber parse_printed_number(const std::string& option, const std::string& text, unsigned digits,
                                   std::uint64_t max) {
  const bool suffixed = !text.empty() && (text.back() == 'h' || text.back() == 'H');
  const std::string bare = text.substr(0, text.size() - (suffixed ? 1 : 0));
  const std::optional<std::uint64_t> hexadecimal = read_in_base(bare, 16);
  const bool as_in_a_trace = text.size() == digits;
  if (!hexadecimal || (!as_in_a_trace && looks_like_a_power(text))) return {parse_number(text, 0, max), {}};

  const bool octal = text[0] == '0';
  if (!read_in_base(text, octal ? 8 : 10)) return {parse_number("0x" + bare, 0, max), {}};
  const std::uint64_t value = parse_number(text, 0, max);
  if (value == *hexadecimal || *hexadecimal > max || !(as_in_a_trace || octal)) return {value, {}};
  std::fputs(
      fmt::format("seg286: warning: {0}: {1} is {2}, as in C, and means 0x{3:0{5}x}. For the {4:0{5}x} "
                  "of a trace, write 0x{4:0{5}x}\n",
                  option, text, octal ? "octal" : "decimal", value, *hexadecimal, digits)
          .c_str(),
      stderr);
  return {value, hexadecimal};
}

}  // namespace seg286::cli
