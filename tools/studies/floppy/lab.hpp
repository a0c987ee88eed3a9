// SPDX-License-Identifier: MIT
// Assembles the floppy's experiments, and predicts each by running that very code on the core.
#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

namespace seg286::study::lab {

// `folder` has the assembly sources. Throws std::runtime_error if they do not assemble, or one goes wrong.
std::vector<std::uint8_t> build(const std::filesystem::path& folder);

}  // namespace seg286::study::lab
