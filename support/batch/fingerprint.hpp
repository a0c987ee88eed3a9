// SPDX-License-Identifier: MIT
// Checksums that tell whether an input file, or the build that runs, is still the same.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace seg286::batch {

// Nothing unless it is a regular file that can be read: a pipe would give its contents only once.
std::optional<std::string> fingerprint_of_file(const std::filesystem::path& path);

// Of the running program, the commands beside it and their data folder. It does not depend on where they lie.
std::string fingerprint_of_build();

}  // namespace seg286::batch
