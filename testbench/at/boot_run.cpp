// SPDX-License-Identifier: MIT
#include "testbench/at/boot_run.hpp"

#include <cstdlib>
#include <fstream>
#include <iostream>

namespace seg286::test {

using study::kSectorBytes;

std::string numbered_sector(unsigned number) {
  std::string sector(kSectorBytes, '\0');
  for (std::size_t index = 0; index < kSectorBytes; ++index)
    sector[index] = static_cast<char>(number + index);
  sector[1] = static_cast<char>(number >> 8U);
  return sector;
}

std::string sector_of(const std::string& image, std::size_t index) {
  std::string sector(kSectorBytes, '\0');
  std::ifstream(image, std::ios::binary)
      .seekg(static_cast<std::streamoff>(index * kSectorBytes))
      .read(sector.data(), kSectorBytes);
  return sector;
}

std::string BootRun::program_disk(const std::string& program, const std::string& letters,
                                  const DiskGeometry& geometry) {
  std::string contents = study::program_in(build_path("testbench/at/" + program + ".rom"));
  contents.replace(3, 8, (letters + "        ").substr(0, 8));
  std::string image = study::boot_image(contents, geometry);
  for (std::size_t at = contents.size(); at < image.size(); at += kSectorBytes)
    image.replace(at, kSectorBytes, numbered_sector(at / kSectorBytes));
  return folder_.write(std::to_string(image.size()) + ".img", image);
}

std::string BootRun::hard_disk(const DiskGeometry& geometry, std::size_t numbered_cylinder) {
  const std::size_t sectors = geometry.heads * geometry.sectors;
  std::string path = folder_ / "disk.img";
  {
    std::ofstream file(path, std::ios::binary);
    file.seekp(static_cast<std::streamoff>(numbered_cylinder * sectors * kSectorBytes));
    for (unsigned number = 0; number < sectors; ++number) file << numbered_sector(number);
  }
  std::filesystem::resize_file(path, geometry.cylinders * sectors * kSectorBytes);
  return path;
}

ProcessResult BootRun::boot(std::vector<std::string> arguments) {
  const char* bios = std::getenv("SEG286_AT_BIOS");
  if (bios != nullptr) arguments.insert(arguments.begin(), {"--bios", bios});
  arguments.insert(arguments.begin(),
                   {build_path("seg286"), "boot", "--screen", folder_ / "screen", "--serial",
                    folder_ / "serial", "--max-clocks", bios != nullptr ? "600000000" : "150000000"});
  return run_process(arguments);
}

void BootRun::passes(std::vector<std::string> arguments) {
  // The run would end with its last step.
  arguments.insert(arguments.end(), {"--wait-for", "what never comes"});
  const ProcessResult result = boot(arguments);
  std::cout << result.out;
  EXPECT_THAT(result.err, testing::HasSubstr("ended the run with status 0")) << screen();
  EXPECT_THAT(result.out, testing::EndsWith(" checks, 0 failed\n"));
}

}  // namespace seg286::test
