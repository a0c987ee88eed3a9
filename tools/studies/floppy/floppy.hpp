// SPDX-License-Identifier: MIT
// A boot floppy with which the owner of a real 286 can check the study of segment loads.
#pragma once

#include <string>

namespace seg286::study {

// A raw image of 360 KiB, which every AT's drive can read. Throws std::runtime_error.
std::string segment_loads_floppy();

}  // namespace seg286::study
