// SPDX-License-Identifier: MIT
// Makes a bootable disk image of a program that begins with firmware/boot_floppy/start.asm.
#pragma once

#include <cstddef>
#include <filesystem>
#include <fstream>
#include <stdexcept>
#include <string>

namespace seg286::study {

struct DiskGeometry {
  std::size_t cylinders, heads, sectors;
};

inline constexpr std::size_t kSectorBytes = 512;

// The code and data in the linker's 64 KiB image, which has FFh from there to the reset vector.
inline std::string program_in(const std::filesystem::path& path) {
  std::string rom(0x10000, '\0');
  std::ifstream file(path, std::ios::binary);
  if (!file.read(rom.data(), static_cast<std::streamsize>(rom.size())) ||
      rom.compare(kSectorBytes - 2, 2, "\x55\xAA") != 0)
    throw std::runtime_error(path.string() + " is missing, or is not a 64 KiB image with a boot sector");
  return rom.substr(0, (rom.find_last_not_of('\xFF', 0xFFEF) / kSectorBytes + 2) * kSectorBytes);
}

// The boot sector loads all of `contents`, which may have 64 KiB.
inline std::string boot_image(std::string contents, const DiskGeometry& geometry) {
  const auto put = [&](std::size_t offset, std::size_t word) {
    contents[offset] = static_cast<char>(word);
    contents[offset + 1] = static_cast<char>(word >> 8U);
  };
  const std::size_t total = geometry.cylinders * geometry.heads * geometry.sectors;
  put(0x0E, (contents.size() + kSectorBytes - 1) / kSectorBytes);
  put(0x13, total);
  put(0x18, geometry.sectors);
  put(0x1A, geometry.heads);
  contents.resize(total * kSectorBytes);
  return contents;
}

}  // namespace seg286::study
