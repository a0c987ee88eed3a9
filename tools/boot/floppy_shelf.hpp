// SPDX-License-Identifier: MIT
// The floppies of one run. One that is put in again still has what the guest wrote to it.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "sc_models/at/media.hpp"
#include "support/cli/file_uses.hpp"

namespace seg286::boot {

struct FloppyShelf {
  bool keep_writes = false;
  bool write_protected = false;
  std::vector<std::shared_ptr<Medium>> floppies;

  // Null for an empty path. Throws RunError.
  std::shared_ptr<Medium> take(const std::string& path) {
    if (path.empty()) return nullptr;
    for (const auto& floppy : floppies) {
      if (cli::same_file(floppy->name, path)) return floppy;
    }
    floppies.push_back(open_medium(Medium::Kind::kFloppy, path, keep_writes && !write_protected));
    floppies.back()->write_protected = write_protected;
    return floppies.back();
  }
};

}  // namespace seg286::boot
