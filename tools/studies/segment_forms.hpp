// SPDX-License-Identifier: MIT
// Every way to load a segment register, as assembly for the stage.
#pragma once

#include <string>
#include <vector>

namespace seg286::study {

struct Form {
  const char* name;
  std::string setup;
  const char* instruction;
  // Its rows in rtl/microcode/timings.csv. The first is null if real mode does not have the form.
  const char* real_path;
  const char* protected_path;
  unsigned ring = 0;
};

std::vector<Form> forms();

}  // namespace seg286::study
