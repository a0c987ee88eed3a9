// SPDX-License-Identifier: MIT
// Opens waves in GTKWave with one of the layouts of waves/.
#pragma once

#include <string>

namespace seg286 {

// Returns when the window is closed. Throws RunError if GTKWave cannot start or fails.
void view_waves(const std::string& waves_path, const std::string& layout);

}  // namespace seg286
