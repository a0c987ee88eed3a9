// SPDX-License-Identifier: MIT
// Makes disks for the programs in guest/, and boots them with the command.
#pragma once

#include <gmock/gmock.h>

#include <string>
#include <vector>

#include "support/testing/files.hpp"
#include "support/testing/process.hpp"
#include "tools/studies/floppy/boot_image.hpp"

namespace seg286::test {

using study::DiskGeometry;
inline constexpr DiskGeometry k360K{40, 2, 9}, k720K{80, 2, 9}, k1200K{80, 2, 15}, k1440K{80, 2, 18};

// As guest/check.hpp describes it.
std::string numbered_sector(unsigned number);
std::string sector_of(const std::string& image, std::size_t index);

class BootRun : public testing::Test {
 protected:
  // Each of these returns the image's path. `letters` tell the program what to check.
  std::string program_disk(const std::string& program, const std::string& letters,
                           const DiskGeometry& geometry = k1200K);
  // Zeros, but for one cylinder, whose sectors are numbered from 0.
  std::string hard_disk(const DiskGeometry& geometry, std::size_t numbered_cylinder);

  // With the BIOS that SEG286_AT_BIOS names, if it is set. Keeps the screen and what the serial port sent.
  ProcessResult boot(std::vector<std::string> arguments);
  // Boots a program that ends the run itself, and expects that none of its checks fails.
  void passes(std::vector<std::string> arguments);

  [[nodiscard]] std::string screen() const { return read_file(folder_ / "screen"); }
  [[nodiscard]] std::string serial() const { return read_file(folder_ / "serial"); }

  TempDir folder_;
};

}  // namespace seg286::test
