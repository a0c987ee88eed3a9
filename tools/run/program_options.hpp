// SPDX-License-Identifier: MIT
// The options of every command that starts a program on the kernel.
#pragma once

#include <string>
#include <vector>

#include "support/cli/options.hpp"

namespace seg286 {

inline void declare_program_options(cli::Options& options, std::string& personality,
                                    std::vector<std::string>& environment) {
  options.choice("--personality", "NAME", personality, {"xenix", "sco", "utek", "moss", "moss-dpmi"},
                 "Whose rules the memory calls follow; xenix by default");
  const auto add_variable = [&environment](const std::string& text) {
    if (text.find('=', 1) == std::string::npos) throw cli::UsageError("'" + text + "' is not NAME=VALUE");
    environment.push_back(text);
  };
  options.custom("--env", "NAME=VALUE", add_variable, "Add to the program's environment, which starts empty");
}

}  // namespace seg286
