// SPDX-License-Identifier: MIT
// Puts a tree into a folder of the host.
#pragma once

#include <filesystem>

#include "tools/unpack/tree.hpp"

namespace seg286::unpack {

// Makes the folder if need be. What it already holds stays, but for files of the same names. No symbolic link
// in it is followed. All is first written to a hidden folder inside it and then moved into place, so that an
// error, which is thrown, leaves it as it was.
void write_tree(const Tree& tree, const std::filesystem::path& folder);

}  // namespace seg286::unpack
