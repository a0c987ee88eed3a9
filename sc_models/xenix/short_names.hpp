// SPDX-License-Identifier: MIT
// An entry of a Xenix folder holds 14 bytes of name, so a longer name of the host is listed by a short one:
// as much of its start as fits, a tilde, four hexadecimal digits, and its ending if that has up to 4 bytes.
#pragma once

#include <cstddef>
#include <map>
#include <set>
#include <string>

namespace seg286::host {

inline constexpr std::size_t kNameBytes = 14;

// The names of one folder, by those that its listing shows. No two are shown alike.
std::map<std::string, std::string> by_short_names(const std::set<std::string>& names);

bool may_be_short_name(const std::string& name);

// The same on every host and in every run.
unsigned hash_of_name(const std::string& name);

}  // namespace seg286::host
