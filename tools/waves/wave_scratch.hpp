// SPDX-License-Identifier: MIT
// Where the FST library writes. It notices no failure, so the room that its file has left is watched here.
#pragma once

#include <sys/resource.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <string>
#include <utility>

#include "sc_models/board/output_file.hpp"
#include "sc_models/board/settings.hpp"
#include "support/scratch_folder.hpp"

namespace seg286 {

inline void copy_to_output(const std::string& path, OutputFile& output) {
  std::ifstream file(path, std::ios::binary);
  std::array<char, 1U << 14U> block{};
  while (file.read(block.data(), block.size()).gcount() > 0) {
    output.write({block.data(), static_cast<std::size_t>(file.gcount())});
  }
}

class WaveScratch {
 public:
  WaveScratch() { check_room(); }

  [[nodiscard]] std::string file() const { return folder_.path() / "waves.fst"; }

  // Throws RunError while there is still room to finish the file, judging by its growth since the last call.
  void check_room() {
    const std::uintmax_t before = std::exchange(last_size_, size());
    const std::uintmax_t needed = kLeastRoom + 2 * (last_size_ - std::min(before, last_size_));
    require(kSpareOnDisk + needed, needed);
  }

  // Throws RunError if the finished file ran out of room all the same.
  void check_whole() const { require(1, 1); }

 private:
  [[nodiscard]] std::uintmax_t size() const {
    std::error_code missing;
    const std::uintmax_t bytes = std::filesystem::file_size(file(), missing);
    return missing ? 0 : bytes;
  }

  void require(std::uintmax_t on_disk, std::uintmax_t in_file) const {
    if (std::filesystem::space(folder_.path()).available < on_disk) {
      throw RunError(exit_status::kFailure, "the disk of " + folder_.path().parent_path().string() +
                                                " is nearly full, and the waves are made there (TMPDIR)");
    }
    rlimit limit{};
    if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur < size() + in_file) {
      throw RunError(exit_status::kFailure,
                     "the waves need more than the limit on a file's size (ulimit -f)");
    }
  }

  static constexpr std::uintmax_t kLeastRoom = std::uintmax_t{128} << 10U;
  static constexpr std::uintmax_t kSpareOnDisk = std::uintmax_t{16} << 20U;

  ScratchFolder folder_;
  std::uintmax_t last_size_ = 0;
};

}  // namespace seg286
