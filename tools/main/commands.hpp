// SPDX-License-Identifier: MIT
// The subcommands of this build. The definition is generated from the calls of seg286_add_command().
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "support/cli/command.hpp"

namespace seg286::cli {

struct NamedCommand {
  std::string name;
  std::unique_ptr<Command> command;
};

std::vector<NamedCommand> make_commands();

}  // namespace seg286::cli
