// SPDX-License-Identifier: MIT
// Finds the program that the command line names.
#pragma once

#include <filesystem>
#include <string>

#include "sc_models/xenix/file_tree.hpp"

namespace seg286::host {

// The host's file of that name if it is an x.out; otherwise the root's, if there is one. Throws RunError if
// the file is missing, unreadable or not a plain file.
std::filesystem::path find_first_program(const std::string& name, FileTree& tree);

}  // namespace seg286::host
