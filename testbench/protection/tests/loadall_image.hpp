// SPDX-License-Identifier: MIT
// Gives a rig the image that LOADALL reads.
#pragma once

#include "testbench/protection/tests/rig.hpp"
#include "testbench/verify/loadall_image.hpp"

namespace seg286::protection {

inline constexpr Address kLoadallImage = verify::kLoadallAddress;

inline void write_loadall_image(Rig& rig, const CpuState& state) {
  constexpr Word kUnused = 0xEEEE;
  rig.write(kLoadallImage, verify::loadall_image(state, kUnused));
}

}  // namespace seg286::protection
