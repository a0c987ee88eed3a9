// SPDX-License-Identifier: MIT
// From objects and libraries to the finished x.out or ROM.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "toolchain/driver/options.hpp"
#include "toolchain/driver/tools.hpp"

namespace seg286::driver {

// `files` are bitcode, ELF objects and archives. Writes `output`, and beside it what the options ask for.
void link_program(std::vector<link::NamedBytes> files, const Options& options, Tools& tools,
                  const std::string& output);

// The model's own form of the library, such as Llibc.a, comes before the plain one. There is nothing for
// -lm, whose functions are in libc; any other library that is missing is an error.
std::optional<link::NamedBytes> find_library(const std::string& name, const Options& options);

}  // namespace seg286::driver
