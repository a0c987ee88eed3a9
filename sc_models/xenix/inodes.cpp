// SPDX-License-Identifier: MIT
// Programs compare device and inode to see whether two files are one, and the host's numbers do not fit a
// word.
#include "sc_models/xenix/inodes.hpp"

#include <algorithm>

#include "sc_models/xenix/short_names.hpp"

namespace seg286::host {
namespace {

constexpr std::uint16_t kRootInode = 2, kNullInode = 3, kTerminalInode = 4, kFirstFreeInode = 5;
// They stay positive as an int, and a device is never so full that a free one is hard to find.
constexpr std::uint32_t kFreeInodes = 0x8000 - kFirstFreeInode;
constexpr std::size_t kFilesOnDevice = 30000;

std::uint32_t as_long(std::int64_t value) {
  return static_cast<std::uint32_t>(std::clamp<std::int64_t>(value, 0, INT32_MAX));
}

}  // namespace

Inode& Inodes::of(const struct stat& status, const Names& names) {
  Inode& inode = inodes_[{status.st_dev, status.st_ino}];
  if (inode.number != 0) return inode;
  if (names.empty()) {
    inode.number = kRootInode;
    return inode;
  }
  std::string path;
  for (const std::string& name : names) path += '/' + name;
  const auto device = static_cast<std::uint32_t>(taken_.size() / kFilesOnDevice);
  const std::uint32_t first = hash_of_name(path) % kFreeInodes;
  for (std::uint32_t step = 0; inode.number == 0 || !taken_.insert(inode.number).second; ++step) {
    inode.number = (device + step / kFreeInodes) << 16U | (kFirstFreeInode + (first + step) % kFreeInodes);
  }
  return inode;
}

Inode& Inodes::renew(const struct stat& status, const Names& names) {
  inodes_.erase({status.st_dev, status.st_ino});
  return of(status, names);
}

void Inodes::remove(const struct stat& status) {
  const auto found = inodes_.find({status.st_dev, status.st_ino});
  if (found == inodes_.end() || found->second.handles != 0) return;
  if (found->second.type == kModePipe) return;  // The kernel may still know its ring by that number.
  taken_.erase(found->second.number);
  inodes_.erase(found);
}

Stat Inodes::convert(const struct stat& status, const Names& names) {
  const Inode& inode = of(status, names);
  const mode_t type = S_ISSOCK(status.st_mode) ? kModePipe : status.st_mode & S_IFMT;
  Stat result{};
  result.device = static_cast<std::uint16_t>(kFileDevice + (inode.number >> 16U));
  result.inode = static_cast<std::uint16_t>(inode.number);
  result.mode = static_cast<std::uint16_t>((inode.type != 0 ? inode.type : type) | inode.set_id_bits |
                                           (status.st_mode & kPermissionBits));
  result.links = static_cast<std::uint16_t>(status.st_nlink);
  result.user = inode.user;
  result.group = inode.group;
  result.size = as_long(status.st_size);
  result.accessed = as_long(status.st_atime);
  result.modified = as_long(std::max(status.st_mtime, inode.modified));
  result.changed = as_long(std::max(status.st_ctime, inode.modified));
  return result;
}

Stat Inodes::of_device(Device device) {
  constexpr std::uint16_t kNullNumber = 0x0402, kTerminalNumber = 0x0300;  // Major and minor.
  const bool null = device == Device::kNull;
  Stat result{};
  result.device = kFileDevice;
  result.inode = null ? kNullInode : kTerminalInode;
  result.mode = kModeCharacter | 0666;
  result.links = 1;
  result.special_device = null ? kNullNumber : kTerminalNumber;
  return result;
}

}  // namespace seg286::host
