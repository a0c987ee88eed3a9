// SPDX-License-Identifier: MIT
// A Xenix file system in memory: blocks of 1,024 or 512 bytes, the superblock in block 1, inodes of 64 bytes
// from block 2, and folders of 16-byte entries. Whatever is wrong in an image throws Damage.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tools/unpack/damage.hpp"

namespace seg286::unpack {

class FileSystem {
 public:
  static constexpr unsigned kDirectBlocks = 10;
  // Offsets in an inode. A block's number takes three bytes there.
  static constexpr unsigned kSizeField = 8, kBlocksField = 12;

  struct Entry {
    std::string path;  // From "/".
    std::uint16_t inode;
    std::uint16_t mode;
    std::uint32_t size;
    std::uint32_t modified;

    [[nodiscard]] bool is_folder() const { return mode >> 12U == 004; }
    [[nodiscard]] bool is_file() const { return mode >> 12U == 010; }
  };

  // Nothing unless it has a root folder. The image must outlive the result.
  static std::optional<FileSystem> recognise(std::string_view image);

  // Each folder comes before what it holds.
  [[nodiscard]] std::vector<Entry> entries() const;
  [[nodiscard]] std::string contents(std::uint16_t inode) const;

  [[nodiscard]] unsigned block_size() const { return block_size_; }
  [[nodiscard]] std::size_t inode_offset(std::uint16_t inode) const;
  // Every block that a file holds, the indirect ones too.
  [[nodiscard]] std::vector<std::uint32_t> blocks_of(std::uint16_t inode) const;
  // Of a data block.
  [[nodiscard]] std::size_t block_offset(std::uint32_t block) const;
  // Low byte first.
  [[nodiscard]] std::uint32_t number_at(std::size_t offset, unsigned bytes) const;

 private:
  FileSystem(std::string_view image, unsigned block_size) : image_(image), block_size_(block_size) {}

  [[nodiscard]] Entry entry(std::string path, std::uint16_t inode) const;
  // 0 for a hole. The indirect blocks on the way are added to `passed`.
  std::uint32_t find_block(std::uint16_t inode, std::uint32_t index,
                           std::vector<std::uint32_t>& passed) const;
  [[nodiscard]] std::uint32_t length_in_blocks(std::uint16_t inode) const;

  std::string_view image_;
  unsigned block_size_;
};

// Gives a plain file new contents of any length, with blocks from the free list and back to it. If it throws,
// for lack of the file or of room, the image is as it was. Only for blocks of 1,024 bytes.
void replace_file(std::string& image, std::string_view path, std::string_view contents);

}  // namespace seg286::unpack
