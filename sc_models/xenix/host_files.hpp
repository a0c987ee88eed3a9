// SPDX-License-Identifier: MIT
// The host files that the kernel has open, by handle, with the rules of Xenix. Failures throw Refusal.
#pragma once

#include <sys/stat.h>

#include <cstdint>
#include <filesystem>
#include <map>
#include <string>
#include <utility>

#include "firmware/kernel/host_protocol.hpp"
#include "sc_models/board/machine.hpp"

namespace seg286::host {

class Files {
 public:
  explicit Files(Machine& machine);
  Files(const Files&) = delete;
  Files& operator=(const Files&) = delete;
  ~Files();

  // Only plain files and folders can be opened: anything else might block, or be a device of the host.
  std::uint16_t open(const std::filesystem::path& path, std::uint16_t flags, std::uint16_t mode);
  void close(std::uint16_t handle);
  std::string read(std::uint16_t handle, std::uint16_t count);
  // Gives the count. The file does not grow beyond `limit`.
  std::uint16_t write(std::uint16_t handle, const std::string& bytes, bool append, std::uint64_t limit);
  std::uint32_t seek(std::uint16_t handle, std::int32_t offset, std::uint16_t whence);

  Stat status(std::uint16_t handle);
  Stat status(const std::filesystem::path& path);
  [[nodiscard]] bool is_terminal(std::uint16_t handle) const;
  [[nodiscard]] const std::filesystem::path& path(std::uint16_t handle) const { return find(handle).path; }

 private:
  struct OpenFile {
    int descriptor;
    std::filesystem::path path;
  };

  [[nodiscard]] const OpenFile& find(std::uint16_t handle) const;
  std::string read_input(int descriptor, std::uint16_t count);
  Stat convert(const struct stat& status);

  Machine& machine_;
  std::map<std::uint16_t, OpenFile> open_;
  std::map<std::pair<dev_t, ino_t>, std::uint32_t> inodes_;
};

// The permission bits that a program may give a file.
inline constexpr std::uint16_t kPermissionBits = 0777;

}  // namespace seg286::host
