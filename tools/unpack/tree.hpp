// SPDX-License-Identifier: MIT
// The files of a set of disks, gathered and checked in memory before anything is written.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace seg286::unpack {

struct Image {
  std::string name;
  std::string bytes;
};

struct File {
  std::string contents;
  std::uint16_t mode;
  std::uint32_t modified;
};

struct Tree {
  // By relative path, with no "." or ".." in it. A folder is null, and is there for all that it holds. The
  // names of one file share its pointer.
  std::map<std::string, std::shared_ptr<const File>> nodes;
  std::vector<std::string> warnings;
};

// File systems, which are the boot disks, come first, as in an installation. Then a later file replaces an
// earlier one. Throws Damage, which names the image.
Tree gather(const std::vector<Image>& images);

}  // namespace seg286::unpack
