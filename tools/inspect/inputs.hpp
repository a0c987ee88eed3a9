// SPDX-License-Identifier: MIT
// Keeps a slip on the command line from overwriting what the run was given.
#pragma once

#include <filesystem>
#include <string>

#include "sc_models/board/settings.hpp"
#include "support/cli/options.hpp"

namespace seg286::inspect {

inline void refuse_to_overwrite(const std::string& output, const RunSettings& settings) {
  for (const std::string& input : {settings.kernel.program, settings.rom_path}) {
    std::error_code missing;
    if (std::filesystem::equivalent(output, input, missing)) {
      throw cli::UsageError("'" + output + "' is what is to be run, and would be overwritten");
    }
  }
}

}  // namespace seg286::inspect
