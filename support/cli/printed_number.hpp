// SPDX-License-Identifier: MIT
// Selectors, addresses and vectors on the command line. Options take C notation, but traces print these in
// bare hexadecimal, and people copy them from there.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace seg286::cli {

struct PrintedNumber {
  std::uint64_t value = 0;
  // For a text like 0010, which C reads as one number and a trace prints for another: the trace's.
  std::optional<std::uint64_t> as_printed;
};

// C notation where the text is that, and otherwise hexadecimal: 004f, 0089, F4h. Traces print such numbers
// with `digits` digits. A text with two readings gets a warning on standard error, which names `option`.
// Throws UsageError.
PrintedNumber parse_printed_number(const std::string& option, const std::string& text, unsigned digits,
                                   std::uint64_t max);

}  // namespace seg286::cli
