// SPDX-License-Identifier: MIT
// The commands that name a file, carried out inside a root. They answer as Linux does, but for the steps by
// which Xenix's mkdir, rmdir and mv link and unlink folders. None makes a device on the host, gives a file
// away or sets a set-id bit there. Failures throw Refusal.
#pragma once

#include <cstdint>
#include <ctime>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "sc_models/xenix/inodes.hpp"
#include "sc_models/xenix/root.hpp"

namespace seg286::host {

struct FolderEntry {
  std::uint16_t inode;
  std::string name;
};

// A file that has been opened. A device or a FIFO has no descriptor of the host; the taker closes any other.
struct OpenedFile {
  int descriptor = -1;
  Names names;
  Names parent;  // Of a folder: where ".." leads for the process that opened it.
  std::optional<Device> device;
  std::optional<std::uint16_t> fifo;  // Its inode.
};

class FileTree {
 public:
  struct Times {
    std::int32_t accessed;
    std::int32_t modified;
  };

  // `seconds_run` gives simulated time.
  FileTree(std::filesystem::path root, std::function<std::time_t()> seconds_run);

  // Besides our own devices and FIFOs, only plain files and folders: anything else might block, or be a
  // device.
  OpenedFile open(const GuestPath& path, std::uint16_t flags, std::uint16_t mode);
  // The host's path of a plain file, and of one that has an execute bit.
  std::filesystem::path find_file(const GuestPath& path);
  std::filesystem::path find_program(const GuestPath& path);
  Stat status(const GuestPath& path);
  void access(const GuestPath& path, std::uint16_t mode);
  void change_mode(const GuestPath& path, std::uint16_t mode);
  void change_owner(const GuestPath& path, std::uint16_t user, std::uint16_t group);
  void set_times(const GuestPath& path, std::optional<Times> times);
  void make_node(const GuestPath& path, std::uint16_t mode);
  void make_folder(const GuestPath& path, std::uint16_t mode);
  void remove_folder(const GuestPath& path);
  void link(const GuestPath& from, const GuestPath& to);
  void unlink(const GuestPath& path);
  // These two give the process's new directory.
  std::uint16_t change_directory(const GuestPath& path);
  std::uint16_t change_root(const GuestPath& path);
  // Shared data and semaphores have a place among the files' names, but leave no file behind. From 1.
  std::uint16_t number_of_name(const GuestPath& path);
  [[nodiscard]] FileSystem room();

  // For open files.
  Stat status(const struct stat& status, const Names& names);
  std::vector<FolderEntry> entries(const OpenedFile& folder);
  Inode& inode(const struct stat& status, const Names& names) { return inodes_.of(status, names); }
  void note_change(Inode& inode) const;
  std::filesystem::path host_path(const Names& names) { return root_.host_path(names); }

 private:
  std::optional<struct stat> find(const Names& names);
  struct stat require(const Names& names);
  Names require_folder(const GuestPath& path);
  Names vacant(const Place& place, bool for_folder);
  Inode& created(const Names& names, std::uint16_t mode);
  std::uint16_t inode_of_entry(const Names& names);
  void link_dots(const struct stat& source, const Place& target);
  void unlink_dots(const Place& place);
  void remove_empty_folder(const Names& names);

  Root root_;
  Inodes inodes_;
  std::map<Names, std::uint16_t> named_;
  std::time_t started_ = std::time(nullptr);
  std::function<std::time_t()> seconds_run_;
};

inline constexpr std::uint32_t kFolderEntryBytes = 16;

}  // namespace seg286::host
