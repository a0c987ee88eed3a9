// SPDX-License-Identifier: MIT
#include "support/batch/fingerprint.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <fstream>
#include <set>
#include <vector>

#include "support/data_dir.hpp"

namespace seg286::batch {
namespace {

uLong add_to_crc(uLong crc, const char* bytes, std::size_t size) {
  return crc32_z(crc, reinterpret_cast<const Bytef*>(bytes), size);
}

std::set<std::filesystem::path> data_files() {
  std::set<std::filesystem::path> files;
  try {
    for (const auto& entry : std::filesystem::recursive_directory_iterator(data_dir())) files.insert(entry);
  } catch (const std::runtime_error&) {
    return {};  // A command that needs no data may have been copied elsewhere alone.
  }
  return files;
}

}  // namespace

std::optional<std::string> fingerprint_of_file(const std::filesystem::path& path) {
  std::error_code error;
  if (!std::filesystem::is_regular_file(path, error)) return std::nullopt;
  std::ifstream file(path, std::ios::binary);
  std::vector<char> block(std::size_t{1} << 16U);
  uLong crc = 0;
  std::uint64_t size = 0;
  while (file.read(block.data(), static_cast<std::streamsize>(block.size())).gcount() > 0) {
    crc = add_to_crc(crc, block.data(), file.gcount());
    size += file.gcount();
  }
  return file.eof() ? std::optional(fmt::format("{:08x}-{}", crc, size)) : std::nullopt;
}

std::string fingerprint_of_build() {
  std::string all = fingerprint_of_file("/proc/self/exe").value_or("");
  for (const char* command : {"seg286", "seg286-cc"})
    all += fingerprint_of_file(program_dir() / command).value_or("");
  for (const auto& file : data_files()) all += fingerprint_of_file(file).value_or("");
  return fmt::format("{}-{:08x}", SEG286_VERSION, add_to_crc(0, all.data(), all.size()));
}

}  // namespace seg286::batch
