// SPDX-License-Identifier: MIT
// The seg286 command: picks a subcommand and hands it the rest of the command line.
#include <fmt/core.h>

#include <cstdio>

#include "support/cli/parse.hpp"
#include "tools/main/commands.hpp"

namespace {

void print_overview(std::FILE* out, const std::vector<seg286::cli::NamedCommand>& commands) {
  fmt::print(out, "{}\n\nUsage: seg286 COMMAND [options] ...\n\nCommands:\n", SEG286_DESCRIPTION);
  for (const auto& [name, command] : commands)
    fmt::print(out, "  {:12} {}\n", name, command->describe().summary);
  fmt::print(out,
             "\nOptions:\n"
             "  -h, --help   Show this help; after a command, that command's\n"
             "  --version    Show the version\n");
}

}  // namespace

int main(int argc, char** argv) {
  const auto commands = seg286::cli::make_commands();
  if (argc < 2) {
    print_overview(stderr, commands);
    return seg286::cli::kUsageStatus;
  }
  const std::string first = argv[1];
  if (first == "--help" || first == "-h" || first == "help") {
    print_overview(stdout, commands);
    return 0;
  }
  if (first == "--version") {
    fmt::print("seg286 {}\n", SEG286_VERSION);
    return 0;
  }
  for (const auto& [name, command] : commands) {
    if (name == first) return seg286::cli::execute("seg286 " + name, *command, {argv + 2, argv + argc});
  }
  fmt::print(stderr, "seg286: unknown command '{}'\nTry 'seg286 --help'.\n", first);
  return seg286::cli::kUsageStatus;
}
