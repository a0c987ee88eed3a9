// SPDX-License-Identifier: MIT
// Opens waves in GTKWave with one of the layouts of waves/.
#pragma once

#include <string>

#include "tools/waves/recorder.hpp"

namespace seg286 {

// Returns when the window is closed. `users_copy` is the file of --waves, or empty. If GTKWave cannot show
// the waves, this keeps them in a file and throws RunError with the cause and that file's name.
void view_waves(const std::string& waves_path, const WaveSpan& span, const std::string& layout,
                const std::string& users_copy);

}  // namespace seg286
