// SPDX-License-Identifier: MIT
#include "support/cli/options.hpp"

#include <fmt/core.h>

#include <charconv>
#include <string_view>

namespace seg286::cli {

namespace {

// "124,833", as reports print it, without its commas. Any other text stays as it is.
std::string ungrouped(const std::string& text) {
  std::string digits;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const bool comma_due = at != 0 && (text.size() - at) % 4 == 0;
    if (comma_due != (text[at] == ',')) return text;
    if (!comma_due) digits += text[at];
  }
  return text[0] == '0' || text.size() % 4 == 0 ? text : digits;
}

}  // namespace

uint64_t parse_number(const std::string& text, uint64_t min, uint64_t max) {
  const std::string plain = ungrouped(text);
  std::string_view digits = plain;
  int base = 10;
  if (digits.size() > 2 && digits[0] == '0' && (digits[1] == 'x' || digits[1] == 'X')) {
    base = 16;
    digits.remove_prefix(2);
  } else if (digits.size() > 1 && digits[0] == '0') {
    base = 8;
  }
  uint64_t value = 0;
  const char* end = digits.data() + digits.size();
  const auto [stop, error] = std::from_chars(digits.data(), end, value, base);
  if (stop != end || error == std::errc::invalid_argument) {
    throw UsageError(fmt::format("'{}' is not a whole number such as 20 or 0x14", text));
  }
  if (error != std::errc() || value < min || value > max) {
    throw UsageError(fmt::format("{} is not between {} and {}", text, min, max));
  }
  return value;
}

void Options::flag(std::string name, bool& target, std::string help) {
  custom(std::move(name), "", [&target](const std::string&) { target = true; }, std::move(help));
}

void Options::text(std::string name, std::string value_name, std::string& target, std::string help) {
  custom(
      std::move(name), std::move(value_name), [&target](const std::string& value) { target = value; },
      std::move(help));
}

void Options::choice(std::string name, std::string value_name, std::string& target,
                     std::vector<std::string> choices, std::string help) {
  text(std::move(name), std::move(value_name), target, std::move(help));
  options_.back().choices = std::move(choices);
}

void Options::list(std::string name, std::string value_name, std::vector<std::string>& target,
                   std::string help) {
  custom(
      std::move(name), std::move(value_name),
      [&target](const std::string& value) { target.push_back(value); }, std::move(help));
}

void Options::custom(std::string name, std::string value_name, std::function<void(const std::string&)> accept,
                     std::string help) {
  options_.push_back({std::move(name), std::move(value_name), std::move(help), std::move(accept), {}});
}

}  // namespace seg286::cli
