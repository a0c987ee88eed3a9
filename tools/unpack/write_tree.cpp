// SPDX-License-Identifier: MIT
#include "tools/unpack/write_tree.hpp"

#include <unistd.h>
#include <utime.h>

#include <cerrno>
#include <cstdlib>
#include <fstream>
#include <system_error>

#include "tools/unpack/damage.hpp"

namespace seg286::unpack {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void cannot_write(const fs::path& path) {
  throw std::system_error(errno, std::generic_category(), "cannot write " + shown(path.string()));
}

// The paths that are moved into place, each with all that lies below it.
std::vector<std::string> plan_moves(const Tree& tree, const fs::path& folder) {
  std::vector<std::string> moves;
  for (const auto& [path, file] : tree.nodes) {
    const fs::path place = folder / path;
    if (!fs::is_directory(place.parent_path())) continue;
    const fs::file_status status = fs::symlink_status(place);
    if (!file && fs::is_directory(status)) continue;
    if (fs::exists(status) && (!file || fs::is_directory(status))) {
      throw std::runtime_error(fmt::format("{} is in the way of a {} of that name", shown(place.string()),
                                           file ? "file" : "folder"));
    }
    if (access(place.parent_path().c_str(), W_OK) != 0) cannot_write(place);
    moves.push_back(path);
  }
  return moves;
}

// The owner can always read and write, and no file gets a set-id bit.
void write_nodes(const Tree& tree, const fs::path& stage, const fs::path& folder) {
  std::map<const File*, fs::path> written;
  for (const auto& [path, file] : tree.nodes) {
    const fs::path place = stage / path;
    if (!file) {
      fs::create_directory(place);
    } else if (const auto [first, is_new] = written.emplace(file.get(), place); !is_new) {
      fs::create_hard_link(first->second, place);
    } else {
      if (!(std::ofstream(place, std::ios::binary) << file->contents << std::flush))
        cannot_write(folder / path);
      fs::permissions(place, static_cast<fs::perms>((file->mode & 0777U) | 0600U));
      const utimbuf times{file->modified, file->modified};
      utime(place.c_str(), &times);
    }
  }
}

// Makes a folder and those that lead to it, and at the end removes them again if they are empty.
class NewFolders {
 public:
  explicit NewFolders(const fs::path& folder) {
    for (fs::path each = fs::absolute(folder); !fs::exists(fs::symlink_status(each));
         each = each.parent_path())
      made_.push_back(each);
    fs::create_directories(folder);
  }
  NewFolders(const NewFolders&) = delete;
  NewFolders& operator=(const NewFolders&) = delete;
  ~NewFolders() {
    for (const fs::path& each : made_) rmdir(each.c_str());
  }

 private:
  std::vector<fs::path> made_;
};

}  // namespace

void write_tree(const Tree& tree, const fs::path& folder) {
  const NewFolders new_folders(folder);
  const std::vector<std::string> moves = plan_moves(tree, folder);
  std::string stage = folder / ".unpack-XXXXXX";
  if (mkdtemp(stage.data()) == nullptr) cannot_write(folder);
  try {
    write_nodes(tree, stage, folder);
    for (const std::string& path : moves) fs::rename(fs::path(stage) / path, folder / path);
  } catch (...) {
    std::error_code ignored;
    fs::remove_all(stage, ignored);
    throw;
  }
  fs::remove_all(stage);
}

}  // namespace seg286::unpack
