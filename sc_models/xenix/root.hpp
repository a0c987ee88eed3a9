// SPDX-License-Identifier: MIT
// The program's view of the host's files. Paths are walked a name at a time, as Linux would after chroot:
// ".." stops at the root, and symbolic links, absolute ones too, are followed inside it. So the host path
// that comes out has no link before its last name, and lies inside the root or inside the private scratch
// folder that stands in for a missing /tmp, /usr/tmp and /dev.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace seg286::host {

using Names = std::vector<std::string>;  // From the root down.

// A path as a program gives it. `directory` stands for the process's root and working directory.
struct GuestPath {
  std::uint16_t directory;
  std::string text;
};

// Where a path leads. Only the last of its names may be missing.
struct Place {
  enum class Ending : std::uint8_t { kName, kDot, kDotDot, kRoot };

  Names names;
  Names folder;  // In which the path's last name was looked up.
  Ending ending = Ending::kRoot;
  bool slash = false;  // The path ends with one.
};

enum class Device : std::uint8_t { kNull, kTerminal };

class Root {
 public:
  // What becomes of a symbolic link that is the last name of a path.
  enum class LastLink : std::uint8_t { kFollow, kKeep, kFollowUnlessSlash };

  explicit Root(std::filesystem::path folder);
  Root(const Root&) = delete;
  Root& operator=(const Root&) = delete;
  ~Root();

  // Throws Refusal, as do the others.
  Place resolve(const GuestPath& path, LastLink last_link = LastLink::kFollow);
  std::filesystem::path host_path(const Names& names);
  // The names in a folder, by those that its listing shows; without "." and "..".
  std::map<std::string, std::string> list(const Names& folder);

  // /dev/null and /dev/tty hide whatever the host has there.
  [[nodiscard]] std::optional<Device> device_at(const Names& names) const;
  // The root, the scratch folders and those that hold one cannot be removed or moved.
  [[nodiscard]] bool is_fixed(const Names& names) const;

  // The directory of a process that had `directory` and has made that folder its working one, or its root.
  std::uint16_t with_working_folder(std::uint16_t directory, const Names& folder);
  std::uint16_t with_root(std::uint16_t directory, const Names& folder);

  // A folder's second name leads to it until one of the two is unlinked. The host cannot have both.
  void add_second_name(const Names& name, const Names& folder) { second_names_[name] = folder; }
  [[nodiscard]] bool is_second_name(const Names& names) const { return second_names_.count(names) != 0; }
  // Drops a second name, or moves a folder to the one that it has. False if `names` is neither.
  bool unlink_folder_name(const Names& names);
  // Removes an empty folder.
  void remove_folder(const Names& names);

 private:
  struct Directory {
    Names root;
    Names working;
    bool gone = false;  // The working folder has been removed.
  };
  class Walk;

  void add_scratch_if_missing(const std::string& path);
  void make_scratch();
  void require_folders(const Names& names);
  std::uint16_t number(const Directory& directory);

  std::filesystem::path folder_;
  std::filesystem::path scratch_;  // Made when first needed.
  std::vector<Names> scratch_folders_;
  std::optional<Names> device_folder_;
  std::vector<Directory> directories_{1};
  std::map<Names, Names> second_names_;
};

bool starts_with(const Names& names, const Names& prefix);

}  // namespace seg286::host
