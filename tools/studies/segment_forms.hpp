// SPDX-License-Identifier: MIT
// Every way to load a segment register, as assembly for the stage.
#pragma once

#include <string>
#include <vector>

namespace seg286::study {

inline constexpr int kImpossible = 0;  // In that mode.
inline constexpr int kUnpublished = -1;

struct Form {
  const char* name;
  std::string setup;
  const char* instruction;
  int intel_real;
  int intel_protected;
  unsigned ring = 0;
  bool traced = true;  // The traces of real silicon have it, in real mode.
};

std::vector<Form> forms();

}  // namespace seg286::study
