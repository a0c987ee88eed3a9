// SPDX-License-Identifier: MIT
#include "sc_models/xenix/file_tree.hpp"

#include <fcntl.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include <algorithm>
#include <array>

#include "sc_models/xenix/refusal.hpp"

namespace seg286::host {
namespace {

using sys::Error;
using Ending = Place::Ending;
using LastLink = Root::LastLink;

constexpr std::uint16_t kSetIdBits = 07000;

int host_flags(std::uint16_t flags) {
  constexpr std::array<int, 4> kAccessModes{O_RDONLY, O_WRONLY, O_RDWR, O_RDWR};
  return kAccessModes[flags & kAccessMask] | ((flags & kCreate) != 0 ? O_CREAT : 0) |
         ((flags & kTruncate) != 0 ? O_TRUNC : 0) | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC;
}

Names child_of(Names folder, const std::string& name) {
  folder.push_back(name);
  return folder;
}

}  // namespace

FileTree::FileTree(std::filesystem::path root, std::function<std::time_t()> seconds_run)
    : root_(std::move(root)), seconds_run_(std::move(seconds_run)) {}

std::optional<struct stat> FileTree::find(const Names& names) {
  struct stat status{};
  status.st_mode = S_IFCHR;
  if (root_.device_at(names) || ::lstat(host_path(names).c_str(), &status) == 0) return status;
  if (errno != ENOENT) throw Refusal{error_for(errno)};
  return std::nullopt;
}

struct stat FileTree::require(const Names& names) {
  const std::optional<struct stat> status = find(names);
  if (!status) throw Refusal{Error::kNoEntry};
  return *status;
}

Names FileTree::require_folder(const GuestPath& path) {
  Names names = root_.resolve(path).names;
  if (!S_ISDIR(require(names).st_mode)) throw Refusal{Error::kNotDirectory};
  checked(::access(host_path(names).c_str(), X_OK));
  return names;
}

// The names of a place at which something is to be made.
Names FileTree::vacant(const Place& place, bool for_folder) {
  if (place.ending != Ending::kName || root_.is_second_name(place.names) || find(place.names)) {
    throw Refusal{Error::kExists};
  }
  if (place.slash && !for_folder) throw Refusal{Error::kNoEntry};
  return place.names;
}

Inode& FileTree::created(const Names& names, std::uint16_t mode) {
  checked(::chmod(host_path(names).c_str(),
                  mode & kPermissionBits));  // The program's umask counts, not the host's.
  Inode& inode = inodes_.renew(require(names), names);
  inode.set_id_bits = mode & kSetIdBits;
  note_change(inode);
  return inode;
}

// A sleep takes no time on the host, so what is written after it would otherwise look no newer.
void FileTree::note_change(Inode& inode) const {
  const std::time_t simulated = started_ + seconds_run_();
  if (simulated > std::time(nullptr)) inode.modified = simulated;
}

OpenedFile FileTree::open(const GuestPath& path, std::uint16_t flags, std::uint16_t mode) {
  const bool create = (flags & kCreate) != 0;
  const bool exclusive = create && (flags & kExclusive) != 0;
  const Place place = root_.resolve(path, exclusive ? LastLink::kKeep
                                          : create  ? LastLink::kFollowUnlessSlash
                                                    : LastLink::kFollow);
  if (create && place.slash && place.ending == Ending::kName) throw Refusal{Error::kIsDirectory};
  if (exclusive) vacant(place, false);

  OpenedFile file{-1, place.names, {}, root_.device_at(place.names), std::nullopt};
  if (file.device) return file;
  const std::optional<struct stat> before = find(place.names);
  if (before && !S_ISREG(before->st_mode) && !S_ISDIR(before->st_mode)) {
    const Inode& node = inode(*before, place.names);
    if (node.type != kModePipe) throw Refusal{Error::kNoDevice};
    file.fifo = static_cast<std::uint16_t>(node.number);
    return file;
  }
  if (before && inode(*before, place.names).type == kModeName) throw Refusal{Error::kIsName};
  if (before && S_ISDIR(before->st_mode))
    file.parent = root_.resolve({path.directory, path.text + "/.."}).names;
  file.descriptor =
      checked(::open(host_path(place.names).c_str(), host_flags(flags), mode & kPermissionBits));
  if (!before) {
    created(place.names, mode);
  } else if ((flags & kTruncate) != 0) {
    note_change(inode(*before, place.names));
  }
  return file;
}

std::filesystem::path FileTree::find_file(const GuestPath& path) {
  const Names names = root_.resolve(path).names;
  if (!S_ISREG(require(names).st_mode)) throw Refusal{Error::kAccess};
  return host_path(names);
}

std::filesystem::path FileTree::find_program(const GuestPath& path) {
  if ((status(path).mode & (S_IXUSR | S_IXGRP | S_IXOTH)) == 0) throw Refusal{Error::kAccess};
  return find_file(path);
}

Stat FileTree::status(const GuestPath& path) {
  const Names names = root_.resolve(path).names;
  const std::optional<Device> device = root_.device_at(names);
  return device ? Inodes::of_device(*device) : status(require(names), names);
}

// Programs take the number of a folder's entries from its size.
Stat FileTree::status(const struct stat& status, const Names& names) {
  constexpr std::size_t kDots = 2;
  Stat result = inodes_.convert(status, names);
  if (!S_ISDIR(status.st_mode)) return result;
  try {
    result.size = static_cast<std::uint32_t>(kFolderEntryBytes * (kDots + root_.list(names).size()));
  } catch (const Refusal&) {
    result.size = kFolderEntryBytes * kDots;
  }
  return result;
}

// A symbolic link has the number of what it leads to, as stat will say.
std::uint16_t FileTree::inode_of_entry(const Names& names) {
  if (const std::optional<Device> device = root_.device_at(names)) return Inodes::of_device(*device).inode;
  const struct stat own = require(names);
  if (S_ISLNK(own.st_mode)) {
    GuestPath path{kRootDirectory, ""};
    for (const std::string& name : names) path.text += '/' + name;
    try {
      return inode_of_entry(root_.resolve(path).names);
    } catch (const Refusal&) {  // NOLINT(bugprone-empty-catch): a dangling link has its own number.
    }
  }
  return static_cast<std::uint16_t>(inode(own, names).number);
}

std::vector<FolderEntry> FileTree::entries(const OpenedFile& folder) {
  if (!find(folder.names)) return {};
  const auto listed = root_.list(folder.names);
  std::vector<FolderEntry> all{{inode_of_entry(folder.names), "."}, {inode_of_entry(folder.parent), ".."}};
  for (const auto& [shown, name] : listed)
    all.push_back({inode_of_entry(child_of(folder.names, name)), shown});
  return all;
}

void FileTree::access(const GuestPath& path, std::uint16_t mode) {
  const Names names = root_.resolve(path).names;
  if (!root_.device_at(names)) {
    checked(::access(host_path(names).c_str(), mode & (R_OK | W_OK | X_OK)));
  } else if ((mode & X_OK) != 0) {
    throw Refusal{Error::kAccess};
  }
}

void FileTree::change_mode(const GuestPath& path, std::uint16_t mode) {
  const Names names = root_.resolve(path).names;
  if (root_.device_at(names)) return;
  checked(::chmod(host_path(names).c_str(), mode & kPermissionBits));
  inode(require(names), names).set_id_bits = mode & kSetIdBits;
}

void FileTree::change_owner(const GuestPath& path, std::uint16_t user, std::uint16_t group) {
  const Names names = root_.resolve(path).names;
  if (root_.device_at(names)) return;
  Inode& node = inode(require(names), names);
  node.user = user;
  node.group = group;
}

void FileTree::set_times(const GuestPath& path, std::optional<Times> times) {
  const Names names = root_.resolve(path).names;
  if (root_.device_at(names)) return;
  std::array<timespec, 2> both{};
  if (times) both = {{{times->accessed, 0}, {times->modified, 0}}};
  checked(
      ::utimensat(AT_FDCWD, host_path(names).c_str(), times ? both.data() : nullptr, AT_SYMLINK_NOFOLLOW));
  Inode& node = inode(require(names), names);
  node.modified = 0;
  if (!times) note_change(node);
}

void FileTree::make_node(const GuestPath& path, std::uint16_t mode) {
  const std::uint16_t type = mode & kModeType;
  if (type != 0 && type != kModeFile && type != kModeFolder && type != kModePipe && type != kModeName) {
    throw Refusal{Error::kNotPermitted};
  }
  const Names names = vacant(root_.resolve(path, LastLink::kKeep), type == kModeFolder);
  const std::filesystem::path place = host_path(names);
  checked(type == kModeFolder ? ::mkdir(place.c_str(), 0)
                              : ::mknod(place.c_str(), type == kModePipe ? S_IFIFO : S_IFREG, 0));
  Inode& node = created(names, mode);
  node.lacks_dot = node.lacks_dot_dot = type == kModeFolder;
  if (type == kModePipe || type == kModeName) node.type = type;
}

void FileTree::make_folder(const GuestPath& path, std::uint16_t mode) {
  const Names names = vacant(root_.resolve(path, LastLink::kKeep), true);
  checked(::mkdir(host_path(names).c_str(), 0));
  created(names, mode);
}

void FileTree::remove_empty_folder(const Names& names) {
  const struct stat status = require(names);
  if (!S_ISDIR(status.st_mode)) throw Refusal{Error::kNotDirectory};
  root_.remove_folder(names);
  inodes_.remove(status);
}

void FileTree::remove_folder(const GuestPath& path) {
  const Place place = root_.resolve(path, LastLink::kKeep);
  if (place.ending == Ending::kDot) throw Refusal{Error::kInvalid};
  if (place.ending == Ending::kDotDot) throw Refusal{Error::kExists};
  if (place.ending == Ending::kRoot) throw Refusal{Error::kBusy};
  remove_empty_folder(place.names);
}

// The host's folders always have their dots, so we only note which of them a program thinks are missing.
void FileTree::link_dots(const struct stat& source, const Place& target) {
  Inode& folder = inode(require(target.folder), target.folder);
  bool& missing = target.ending == Ending::kDot ? folder.lacks_dot : folder.lacks_dot_dot;
  if (!missing || !S_ISDIR(source.st_mode)) throw Refusal{Error::kExists};
  missing = folder.moving = false;
}

void FileTree::unlink_dots(const Place& place) {
  Inode& folder = inode(require(place.folder), place.folder);
  const bool parent = place.ending == Ending::kDotDot;
  if (root_.is_fixed(place.folder) || !((parent && folder.moving) || root_.list(place.folder).empty())) {
    throw Refusal{Error::kIsDirectory};
  }
  (parent ? folder.lacks_dot_dot : folder.lacks_dot) = true;
}

void FileTree::link(const GuestPath& from, const GuestPath& to) {
  Place origin = root_.resolve(from, LastLink::kKeep);
  if (origin.slash || origin.ending != Ending::kName) origin = root_.resolve(from);
  const Names& source = origin.names;
  const struct stat status = require(source);
  const Place place = root_.resolve(to, LastLink::kKeep);
  if (place.ending == Ending::kDot || place.ending == Ending::kDotDot) return link_dots(status, place);
  const Names target = vacant(place, false);
  if (root_.device_at(source)) throw Refusal{Error::kNotPermitted};
  if (!S_ISDIR(status.st_mode)) {
    checked(::link(host_path(source).c_str(), host_path(target).c_str()));
    return;
  }
  if (root_.is_fixed(source) || starts_with(target, source)) throw Refusal{Error::kNotPermitted};
  if (require(place.folder).st_dev != status.st_dev) throw Refusal{Error::kOtherDevice};
  root_.add_second_name(target, source);
  inode(status, source).moving = true;
}

void FileTree::unlink(const GuestPath& path) {
  const Place place = root_.resolve(path, LastLink::kKeep);
  if (place.ending == Ending::kRoot) throw Refusal{Error::kIsDirectory};
  if (place.ending != Ending::kName) return unlink_dots(place);
  if (root_.unlink_folder_name(place.names)) return;
  const struct stat status = require(place.names);
  if (S_ISDIR(status.st_mode)) {
    if (!inode(status, place.names).lacks_dot) throw Refusal{Error::kIsDirectory};
    return remove_empty_folder(place.names);
  }
  if (place.slash) throw Refusal{Error::kNotDirectory};
  if (root_.device_at(place.names)) throw Refusal{Error::kNotPermitted};
  checked(::unlink(host_path(place.names).c_str()));
  if (status.st_nlink == 1) inodes_.remove(status);
}

std::uint16_t FileTree::change_directory(const GuestPath& path) {
  return root_.with_working_folder(path.directory, require_folder(path));
}

std::uint16_t FileTree::change_root(const GuestPath& path) {
  return root_.with_root(path.directory, require_folder(path));
}

std::uint16_t FileTree::number_of_name(const GuestPath& path) {
  const Names names = root_.resolve(path).names;
  const std::optional<struct stat> status = find(names);
  if (status && inode(*status, names).type != kModeName) throw Refusal{Error::kNotName};
  if (named_.size() == UINT16_MAX && named_.count(names) == 0) throw Refusal{Error::kNoMemory};
  return named_.try_emplace(names, named_.size() + 1).first->second;
}

// A large disk always looks the same, so that clock counts do not depend on what else is on it.
FileSystem FileTree::room() {
  constexpr std::uint64_t kBlockBytes = 1024, kMostBlocks = 0x40000, kInodes = 0x7FFF;
  struct statvfs disk{};
  checked(::statvfs(host_path({}).c_str(), &disk));
  const auto blocks = [&](std::uint64_t fragments) {
    return static_cast<std::uint32_t>(std::min(fragments * disk.f_frsize / kBlockBytes, kMostBlocks));
  };
  return {1, kBlockBytes, 0, blocks(disk.f_blocks), blocks(disk.f_bavail), kInodes, kInodes, {}};
}

}  // namespace seg286::host
