// SPDX-License-Identifier: MIT
#include "tools/studies/floppy/floppy.hpp"

#include "support/data_dir.hpp"
#include "tools/studies/floppy/boot_image.hpp"
#include "tools/studies/floppy/lab.hpp"
#include "tools/studies/floppy/records.hpp"

namespace seg286::study {

std::string segment_loads_floppy() {
  const std::filesystem::path folder = data_dir() / "studies" / "floppy";
  std::string contents = program_in(folder / "program.rom");
  if (contents.size() > lab::kOffsetOnDisk)
    throw std::runtime_error("the floppy's program leaves no room for its experiments");
  contents.resize(lab::kOffsetOnDisk);
  const std::vector<std::uint8_t> experiments = lab::build(folder);
  contents.append(experiments.begin(), experiments.end());
  return boot_image(contents, {40, 2, 9});
}

}  // namespace seg286::study
