// SPDX-License-Identifier: MIT
// What a file's ending says of its format.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

namespace seg286 {

// With its dot, in lower case.
std::string ending_of(const std::string& path);

// Whether `path` ends in `other`. No ending at all, as in /dev/stderr, means `usual`; a third one is refused.
bool has_other_ending(const std::string& path, const std::string& usual, const std::string& other);

// Warns on standard error if the ending is that of a well-known format and not one of `fitting`.
// `contents` says what the file gets: "plain text".
void warn_of_misleading_ending(const std::string& option, const std::string& path,
                               const std::string& contents, std::initializer_list<std::string_view> fitting);

}  // namespace seg286
