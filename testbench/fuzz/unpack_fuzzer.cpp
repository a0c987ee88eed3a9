// SPDX-License-Identifier: MIT
// Fuzzes the readers of tar archives and Xenix file systems, and the rewriting of a file. No path in a tree
// that they accept may lead out of it.
#include <cstdlib>
#include <filesystem>

#include "tools/unpack/file_system.hpp"
#include "tools/unpack/tree.hpp"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  namespace unpack = seg286::unpack;
  std::string image(reinterpret_cast<const char*>(data), size);
  try {
    const unpack::Tree tree = unpack::gather({{"image", image}});
    for (const auto& node : tree.nodes) {
      const std::filesystem::path path = node.first;
      const bool plain = path.is_relative() && path == path.lexically_normal() && *path.begin() != "..";
      if (!plain || (path.has_parent_path() && tree.nodes.at(path.parent_path()) != nullptr)) std::abort();
    }
    unpack::replace_file(image, "/bin/sh", std::string(3000, 'x'));
  } catch (const std::runtime_error&) {
    return 0;  // A refusal is a right answer.
  }
  return 0;
}
