// SPDX-License-Identifier: MIT
// The one change that we make to a Xenix file system.
#include <algorithm>

#include "tools/unpack/file_system.hpp"

namespace seg286::unpack {
namespace {

constexpr unsigned kBlockBytes = 1024;
// The superblock holds a count and up to 100 free blocks. The first of them holds the next such list.
constexpr std::size_t kFreeList = kBlockBytes + 6;
constexpr unsigned kListedBlocks = 100;
constexpr std::size_t kListBytes = 2 + 4 * kListedBlocks;
constexpr std::size_t kFreeTotal = kBlockBytes + 618;

class Rewriter {
 public:
  // `system` reads `image`.
  Rewriter(std::string& image, const FileSystem& system) : image_(image), system_(system) {}

  void rewrite(std::uint16_t inode, std::string_view contents) {
    for (const std::uint32_t block : system_.blocks_of(inode)) release(block);
    const std::size_t offset = system_.inode_offset(inode);
    put(offset + FileSystem::kSizeField, 4, contents.size());
    rest_ = contents;
    for (unsigned slot = 0; slot < FileSystem::kDirectBlocks + 3; ++slot) {
      const unsigned levels = slot < FileSystem::kDirectBlocks ? 0 : slot - FileSystem::kDirectBlocks + 1;
      put(offset + FileSystem::kBlocksField + 3 * slot, 3, store(levels));
    }
  }

 private:
  void put(std::size_t offset, unsigned bytes, std::uint32_t number) {
    for (; bytes != 0; --bytes, number >>= 8U) image_.at(offset++) = static_cast<char>(number);
  }

  [[nodiscard]] unsigned listed() const {
    const unsigned count = system_.number_at(kFreeList, 2);
    if (count > kListedBlocks) throw Damage("the list of free blocks is damaged");
    return count;
  }

  void release(std::uint32_t block) {
    const std::size_t offset = system_.block_offset(block);
    if (listed() == 0) {
      put(kFreeList, 2, 1);
      put(kFreeList + 2, 4, 0);
    } else if (listed() == kListedBlocks) {
      std::copy_n(&image_[kFreeList], kListBytes, &image_[offset]);
      put(kFreeList, 2, 0);
    }
    put(kFreeList + 2 + 4 * listed(), 4, block);
    put(kFreeList, 2, listed() + 1);
    put(kFreeTotal, 4, system_.number_at(kFreeTotal, 4) + 1);
  }

  std::uint32_t allocate() {
    const std::uint32_t block = listed() == 0 ? 0 : system_.number_at(kFreeList - 2 + 4 * listed(), 4);
    if (block == 0) throw std::runtime_error("the file system is full");
    const std::size_t offset = system_.block_offset(block);
    put(kFreeList, 2, listed() - 1);
    if (listed() == 0) std::copy_n(&image_[offset], kListBytes, &image_[kFreeList]);
    put(kFreeTotal, 4, system_.number_at(kFreeTotal, 4) - 1);
    std::fill_n(&image_[offset], kBlockBytes, '\0');
    return block;
  }

  // Stores as much of the rest as one block with so many levels of indirection holds.
  std::uint32_t store(unsigned levels) {
    if (rest_.empty()) return 0;
    const std::uint32_t block = allocate();
    const std::size_t offset = system_.block_offset(block);
    if (levels == 0) rest_.remove_prefix(rest_.copy(&image_[offset], kBlockBytes));
    for (unsigned at = 0; levels != 0 && at < kBlockBytes; at += 4) put(offset + at, 4, store(levels - 1));
    return block;
  }

  std::string& image_;
  const FileSystem& system_;
  std::string_view rest_;
};

}  // namespace

void replace_file(std::string& image, std::string_view path, std::string_view contents) {
  std::string copy = image;
  const auto system = FileSystem::recognise(copy);
  if (!system || system->block_size() != kBlockBytes)
    throw Damage("the image is no Xenix file system with blocks of 1,024 bytes");
  for (const FileSystem::Entry& entry : system->entries()) {
    if (entry.path != path || !entry.is_file()) continue;
    Rewriter(copy, *system).rewrite(entry.inode, contents);
    std::copy(copy.begin(), copy.end(), image.begin());
    return;
  }
  throw std::runtime_error(fmt::format("the file system has no file {}", shown(path)));
}

}  // namespace seg286::unpack
