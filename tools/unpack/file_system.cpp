// SPDX-License-Identifier: MIT
#include "tools/unpack/file_system.hpp"

#include <algorithm>
#include <set>

namespace seg286::unpack {
namespace {

constexpr std::uint16_t kRootInode = 2;
constexpr unsigned kInodeBytes = 64;
constexpr unsigned kModifiedField = 56;
constexpr unsigned kFolderEntryBytes = 16;
constexpr std::size_t kLongestPath = 1000;
// Holes let a file be longer than its disk, but a damaged size must not fill the host's memory.
constexpr std::size_t kMostTimesImage = 4;

}  // namespace

std::optional<FileSystem> FileSystem::recognise(std::string_view image) {
  for (const unsigned block_size : {1024, 512}) {
    if (image.size() < std::size_t{4} * block_size) continue;
    const FileSystem system(image, block_size);
    const std::size_t root = 2 * block_size + (kRootInode - 1) * kInodeBytes;
    const std::size_t first = std::size_t{system.number_at(root + kBlocksField, 3)} * block_size;
    if (system.number_at(root, 2) >> 12U != 004 || first + 4 > image.size()) continue;
    if (image.substr(first, 4) != std::string_view("\2\0.\0", 4)) continue;
    const std::uint64_t bytes = std::uint64_t{system.number_at(block_size + 2, 4)} * block_size;
    if (bytes > image.size())
      throw Damage(
          fmt::format("the file system has {} bytes, but the image is cut short at {}", bytes, image.size()));
    return system;
  }
  return std::nullopt;
}

std::uint32_t FileSystem::number_at(std::size_t offset, unsigned bytes) const {
  std::uint32_t number = 0;
  while (bytes-- != 0) number = number << 8U | static_cast<unsigned char>(image_.at(offset + bytes));
  return number;
}

// The superblock begins with the number of the first data block.
std::size_t FileSystem::inode_offset(std::uint16_t inode) const {
  const std::size_t offset = 2 * block_size_ + (inode - std::size_t{1}) * kInodeBytes;
  const std::size_t end = std::size_t{number_at(block_size_, 2)} * block_size_;
  if (offset + kInodeBytes > (end == 0 ? image_.size() : std::min(end, image_.size())))
    throw Damage(fmt::format("inode {} lies outside the file system's table", inode));
  return offset;
}

std::size_t FileSystem::block_offset(std::uint32_t block) const {
  if (block < std::max(3U, number_at(block_size_, 2)) || block >= image_.size() / block_size_)
    throw Damage(fmt::format("block {} lies outside the file system's data", block));
  return std::size_t{block} * block_size_;
}

std::uint32_t FileSystem::length_in_blocks(std::uint16_t inode) const {
  const std::uint32_t size = number_at(inode_offset(inode) + kSizeField, 4);
  if (size > kMostTimesImage * image_.size())
    throw Damage(fmt::format("inode {} claims {} bytes, far more than the disk holds", inode, size));
  return (size + block_size_ - 1) / block_size_;
}

std::uint32_t FileSystem::find_block(std::uint16_t inode, std::uint32_t index,
                                     std::vector<std::uint32_t>& passed) const {
  const std::uint32_t per_block = block_size_ / 4;
  // Each slot after the direct ones has one more level of indirection.
  unsigned slot = std::min(index, kDirectBlocks);
  std::uint32_t span = slot < kDirectBlocks ? 1 : per_block;
  for (index -= slot; index >= span; span *= per_block) {
    index -= span;
    ++slot;
  }
  std::uint32_t block = number_at(inode_offset(inode) + kBlocksField + 3 * slot, 3);
  for (; span != 1 && block != 0; index %= span) {
    span /= per_block;
    passed.push_back(block);
    block = number_at(block_offset(block) + index / span * 4, 4);
  }
  return block;
}

std::vector<std::uint32_t> FileSystem::blocks_of(std::uint16_t inode) const {
  std::vector<std::uint32_t> passed;
  for (std::uint32_t index = 0; index < length_in_blocks(inode); ++index) {
    if (const std::uint32_t block = find_block(inode, index, passed)) passed.push_back(block);
  }
  const std::set<std::uint32_t> distinct(passed.begin(), passed.end());
  return {distinct.begin(), distinct.end()};
}

std::string FileSystem::contents(std::uint16_t inode) const {
  std::string bytes;
  std::vector<std::uint32_t> passed;
  for (std::uint32_t index = 0; index < length_in_blocks(inode); ++index) {
    const std::uint32_t block = find_block(inode, index, passed);
    block == 0 ? bytes.append(block_size_, '\0')
               : bytes.append(image_.substr(block_offset(block), block_size_));
  }
  bytes.resize(number_at(inode_offset(inode) + kSizeField, 4));
  return bytes;
}

FileSystem::Entry FileSystem::entry(std::string path, std::uint16_t inode) const {
  const std::size_t offset = inode_offset(inode);
  return {std::move(path), inode, static_cast<std::uint16_t>(number_at(offset, 2)),
          number_at(offset + kSizeField, 4), number_at(offset + kModifiedField, 4)};
}

std::vector<FileSystem::Entry> FileSystem::entries() const {
  std::vector<Entry> found{entry("", kRootInode)};
  std::set<std::uint16_t> seen{kRootInode};
  std::uint64_t total = found[0].size;
  for (std::size_t index = 0; index < found.size(); ++index) {
    if (!found[index].is_folder()) continue;
    const std::string listing = contents(found[index].inode);
    for (std::size_t at = 0; at + kFolderEntryBytes <= listing.size(); at += kFolderEntryBytes) {
      const auto inode = static_cast<std::uint16_t>(FileSystem(listing, block_size_).number_at(at, 2));
      const std::string name(text_in(std::string_view(listing).substr(at + 2, kFolderEntryBytes - 2)));
      if (inode == 0 || name == "." || name == "..") continue;
      const Entry next = entry(found[index].path + "/" + name, inode);
      if (name.empty() || name.find('/') != std::string::npos || next.path.size() > kLongestPath)
        throw Damage(fmt::format("{} is no name that a file can have", shown(next.path)));
      if (next.mode == 0) throw Damage(fmt::format("{} names an inode that is not in use", shown(next.path)));
      const bool first = seen.insert(inode).second;
      if (!first && next.is_folder())
        throw Damage(fmt::format("the folder {} is reached twice, so the tree has a loop", shown(next.path)));
      if (first && (next.is_file() || next.is_folder())) total += next.size;
      if (total > kMostTimesImage * image_.size())
        throw Damage(fmt::format("with {}, the files are far larger than the disk", shown(next.path)));
      found.push_back(next);
    }
  }
  found.erase(found.begin());
  return found;
}

}  // namespace seg286::unpack
