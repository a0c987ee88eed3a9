// SPDX-License-Identifier: MIT
// Packs cases into a 64 KiB ROM, and reads what a reporting ROM prints. monitor.asm and reporter.asm describe
// both formats.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "testbench/protection/differential/result.hpp"

namespace seg286::protection {

class Rom {
 public:
  // `program` is monitor.asm, as one of the files that include it has made it.
  explicit Rom(const std::vector<Byte>& program);

  // Returns false, and adds nothing, if there is no room.
  bool add(const Code& record);
  std::size_t cases() const { return cases_; }
  const std::vector<Byte>& image() const { return image_; }

 private:
  std::vector<Byte> image_;
  std::size_t end_;
  std::size_t cases_ = 0;
};

// The words in which an arena differs from the baseline, as runs. Each word is first exclusive-ored with that
// of `key`.
Code patches(const Arena& arena, const Arena& key = {});

// An empty ROM whose records are patches alone.
Rom reporting_rom();

// The results that `output` reports in full, in order. Throws std::runtime_error if the monitor never
// started.
std::vector<Result> read_results(std::string_view output);

}  // namespace seg286::protection
